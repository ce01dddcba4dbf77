"""The book's figures. Import a chapter's own from its module, such as `.turbulence`.

Every function that draws takes ``ax=None`` and returns the axes, except that a
movable figure is returned whole.
"""

from helpers.plots._style import legend_above, literal, panels, use_style

__all__ = ["legend_above", "literal", "panels", "use_style"]
