"""The book's figures. A chapter's own are in a module of their own.

Every function that draws takes ``ax=None`` and returns the axes, except that a
movable figure is returned whole.
"""

from helpers.plots._style import legend_above, literal, panels, use_style

__all__ = ["legend_above", "literal", "panels", "use_style"]
