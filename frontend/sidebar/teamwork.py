from frontend.sidebar.page import Page

PAGES = [
    Page("history", "History"),
    Page("variants", "Variants"),
    Page("comments", "Comments"),
    Page("submit", "Offer for publishing"),
]
