"""The page's style sheet. Every rule is scoped to one class, so that it can be embedded."""

import re

from ..options import ViewOptions
from ..themes.choice import load_theme
from ..themes.contrast import contrast, parsed, toward
from ..themes.palettes import THEMES, Theme

# The lowest contrast ratio that WCAG 2 allows for text.
_LEGIBLE = 4.5

# In these rules, & stands for the scope. See lines.py for the classes.
_FRAME = """
&{background:var(--page);color:var(--ink);font:14px/1.5 system-ui,sans-serif;
padding:min(16px,1.5vw);
--mono:12.5px/1.5 ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;overflow-wrap:anywhere;
-webkit-print-color-adjust:exact;print-color-adjust:exact;-webkit-text-size-adjust:100%}
& a{color:var(--title);text-decoration:none}
& h1{font-size:18px;margin:0 0 16px}
& h1>small{white-space:nowrap}
& nav{max-height:30vh;overflow:auto;margin-bottom:16px}
& nav ol{margin:0;padding-left:3em;columns:400px;column-gap:3em}
& nav li{min-height:24px;break-inside:avoid}
& nav small{white-space:nowrap}
& pre{margin:0 0 16px;padding:0;white-space:pre-wrap;font:var(--mono)}
& p{margin:0;padding:8px 12px}
& small{font-size:12px;font-weight:400;margin-left:8px;color:var(--faint)}
& summary{display:list-item;cursor:pointer;background:var(--bar)}
& .file{border:1px solid var(--edge);border-radius:6px;margin-bottom:16px;
container-type:inline-size}
& .file>summary{font-weight:600;padding:8px 12px;position:sticky;top:0;z-index:1;border-radius:6px}
& .hunk,& .folded>summary{font:var(--mono);padding:3px 12px;background:var(--bar);
color:var(--faint)}
& .hunk{color:var(--function)}
& .said{font:var(--mono);padding:0;white-space:pre-wrap}
& .said+.file{margin-top:16px}
@media screen and (min-width:1800px){
&.indexed{display:grid;grid-template-columns:260px minmax(0,1fr);column-gap:16px;
align-content:start}
&.indexed header{grid-column:1/3}
& nav{position:sticky;top:0;max-height:100vh;align-self:start;font-size:13px}}
@media print{& nav{max-height:none}& .file>summary{position:static}& .rows>div{break-inside:avoid}}
"""
_LINES = """
& .rows>div{font:var(--mono);position:relative;min-height:1.5em;white-space:pre-wrap;
padding:0 4px 0 var(--gutter);tab-size:min(var(--tab),2);unicode-bidi:isolate;outline:0;
scroll-margin-top:4em}
& .rows>div>a{position:absolute;left:0;width:calc(var(--gutter) - 1ch);text-align:right;
text-indent:0;white-space:pre;color:var(--faint)}
& .rows>div:target{box-shadow:inset 0 0 0 1px var(--title)}
& del,& ins,& mark{text-decoration:none;color:inherit;background:none;padding:0}
& del::before,& ins::before{content:"removed: ";position:absolute;width:1px;height:1px;
overflow:hidden;clip-path:inset(50%)}
& ins::before{content:"added: "}
& .moved-from del::before{content:"moved away: "}
& .moved-to ins::before{content:"moved here: "}
& .quiet,& .elided,& .note{color:var(--faint)}
& .note{font-style:italic}
& .space{background:radial-gradient(circle,currentColor 1px,transparent 1.5px);
background-size:1ch 100%}
& .tab{background:linear-gradient(currentColor,currentColor) 50%/calc(100% - 1ch) 1px no-repeat}
& .rows i,& .twin{display:none}
@container(min-width:760px){
& .rows>div{tab-size:var(--tab);padding-left:calc(var(--gutter) + var(--h,0)*1ch);
text-indent:calc(var(--h,0)*-1ch)}
& .two{display:grid;grid:repeat(var(--rows),auto)/1fr 1fr;grid-auto-flow:column}
& .two>*{min-width:0}
& .two i{display:block;background:var(--bar)}
& .two .twin{display:block}
& .two .old{border-right:1px solid var(--edge)}
&:has(.old:focus) .two>:not(.old){user-select:none}}
"""
# Selecting text takes only one side's code. That is the new side, unless the drag starts in an old
# line, which then has the focus.
_SELECTION = """
& .rows a,& .hunk,& .note,& .folded>summary,& .old{user-select:none}
&:has(.old:focus) .old:not(.note){user-select:text}
&:has(.old:focus) .rows>:is(.added,.moved-to):not(.old){user-select:none}
"""


def style_sheet(options: ViewOptions) -> str:
    """Return the CSS. It follows the reader's light or dark setting, unless the theme fixes one."""
    light = THEMES["light"]
    rules = [f"& .{role}{{color:var(--{role})}}" for role in light.on_tint if role]
    rules += [
        f"& .{kind}{{background:var(--{kind})}}& .{kind} mark{{background:var(--{kind}-emphasis)}}"
        f"& .rows .{kind}>a{{color:var(--{kind}-sign)}}"
        for kind in light.tints
    ]
    # Syntax colours have too little contrast on the background of highlighted words.
    rules.append("& mark,& mark span{color:var(--strong)!important}")
    chosen = load_theme(options.theme) if options.theme else None
    if chosen and chosen.page:
        colors = _colors(chosen)
    else:
        dark = _colors(THEMES["dark"])
        colors = f"{_colors(light)}\n@media screen and (prefers-color-scheme:dark){{{dark}}}"
    sheet = "\n".join([_FRAME, _LINES, _SELECTION, *rules, f"&{{--tab:{options.tabsize}}}", colors])
    # Safari knows this property only by its prefixed name.
    sheet = re.sub(r"user-select:\w+", r"-webkit-\g<0>;\g<0>", sheet)
    return sheet.replace("\n\n", "\n").replace("&", ".pydiffseq") + "\n"


def _colors(theme: Theme) -> str:
    """Return a rule that sets the theme's colours as CSS variables.

    Each text colour is moved toward black or white until it is legible on all its backgrounds.
    """
    assert theme.page
    scheme, background, bar, edge = theme.page
    ink = 0xFFFFFF if scheme == "dark" else 0

    def legible(rgb: int, behind: list[int]) -> int:
        for color in toward(rgb, ink):
            if all(contrast(color, background) >= _LEGIBLE for background in behind):
                return color
        return ink

    tints = theme.tints.values()
    behind = [parsed(background, 0), parsed(bar, 0), *(tint.line.rgb for tint in tints)]
    colors = {role or "ink": legible(color.rgb, behind) for role, color in theme.on_tint.items()}
    colors["strong"] = legible(colors["ink"], [tint.emphasis.rgb for tint in tints])
    for kind, (line, emphasis, sign) in theme.tints.items():
        colors |= {kind: line.rgb, f"{kind}-emphasis": emphasis.rgb}
        colors[f"{kind}-sign"] = legible(sign.rgb, [line.rgb])
    variables = "".join(f"--{name}:#{rgb:06x};" for name, rgb in colors.items())
    return f"&{{color-scheme:{scheme};--page:{background};--bar:{bar};--edge:{edge};{variables}}}"
