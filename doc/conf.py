"""Sphinx settings for the manual."""

project: str = "optinet"
extensions: list[str] = ["myst_parser"]
myst_heading_anchors: int = 3
html_theme: str = "classic"
html_show_copyright: bool = False
html_theme_options: dict[str, str] = {"body_max_width": "60em"}
