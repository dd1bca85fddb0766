"""What the tests of the studio look at and press."""

READY = "Use microphone"
PICTURE = "drawPicture(() => document.querySelector('canvas').toDataURL())"


def lamp(page, name):
    return page.locator(f"#{name}-lamp strong")


def tab(desk, name):
    desk.get_by_role("radio", name=name).check()
