"""Looking into the pages that WeasyPrint has laid out."""


def boxes(box):
    yield box
    for child in getattr(box, "children", ()):
        yield from boxes(child)


def text_boxes(page):
    return (box for box in boxes(page._page_box) if hasattr(box, "text"))
