"""Sphinx's settings for the site; build.py gathers its pages."""

from importlib.metadata import version as version_of

project = html_title = "supremum"
author = "The supremum developers"
release = version_of("supremum")

# MathJax is copied into the site, so that it reads the same with no network.
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the workflow has run them
autodoc_typehints = "none"  # the docstrings give the types
autodoc_member_order = "bysource"
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "furo"
html_show_copyright = False
html_copy_source = False
html_static_path = ["static"]
html_css_files = ["site.css"]
