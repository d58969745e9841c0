"""Sample files for the viewer's tests."""

HINT = "h: help"
LINES = [f"value_{number} = compute({number})\n" for number in range(200)]


def edited(*numbers):
    return "".join(
        line.replace("compute", "revise") if n in numbers else line for n, line in enumerate(LINES)
    )
