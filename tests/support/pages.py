"""What the tests of both pages share."""

PHONE = 360
MARKUP = '</title></pre>"><b id="injected">{{ 7 * 7 }}</b><script>document.title = 1</script>'


def overflow(page):
    """By how many pixels the page is wider than its window."""
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")
