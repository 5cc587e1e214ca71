from frontend.sidebar.page import Page

PAGES: list[Page] = []
