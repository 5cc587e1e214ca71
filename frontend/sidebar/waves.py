from frontend.sidebar.page import Page

PAGES = [
    Page("waves", "Waves", keeps_case=True, needs="conditions"),
    Page("parametric-roll", "Parametric rolling", keeps_case=True, nested=True, needs="conditions"),
    Page("pure-loss", "Pure loss", keeps_case=True, nested=True, needs="conditions"),
    Page("resistance", "Resistance", keeps_case=True, nested=True, needs="conditions"),
    Page("hull-variation", "Vary the lines", keeps_case=True, nested=True, needs="conditions"),
    Page(
        "hullform-search",
        "Optimise the lines",
        keeps_case=True,
        nested=True,
        needs="conditions",
        kind="hullform-search",
    ),
]
