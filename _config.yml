title: Mixture Models for Wind Energy
author: the authors of Mixture Models for Wind Energy
copyright: "2026"
only_build_toc_files: true
exclude_patterns:
  - _build
  - build
  - ".*"
  - "**/.ipynb_checkpoints"
  # The book is built from the Markdown half of each notebook's pair.
  - "chapters/*.ipynb"
  - "chapters/**/*.ipynb"

# The one place for the repository's address. With none, there is no Binder or Edit button.
# On GitHub Actions the address is that of the repository being built, so a fork needs none.
repository:
  url: ""
  branch: main

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath, linkify]

execute:
  execute_notebooks: "off" # the extension `replay` runs them, and keeps the runs
  stderr_output: error

sphinx:
  recursive_update: true
  local_extensions:
    replay: chapters/_tools
    downloads: chapters/_tools
    gallery: chapters/_tools
    repository_buttons: chapters/_tools
    signatures: chapters/_tools
    sliders: chapters/_tools
  extra_extensions:
    - sphinx_exercise
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
  config:
    html_theme_options:
      navbar_persistent: [] # otherwise two search bars, and a dead menu on phones
    html_static_path: [chapters/_static]
    html_css_files: [book.css]
    html_js_files: [phones.js]
    myst_heading_anchors: 3
    nb_merge_streams: true
    nb_render_markdown_format: myst
    # In a docstring, a name in backticks is a link if it is public, and code if it is not.
    default_role: py:obj
    nitpick_ignore_regex: [["py:obj", ".*"]]
    autodoc_member_order: bysource
    autodoc_typehints: none
    add_module_names: false
    toc_object_entries_show_parents: hide
    # The button copies an example's code, without its prompts and its output.
    copybutton_prompt_text: ">>> |\\.\\.\\. "
    copybutton_prompt_is_regexp: true
    napoleon_use_param: false
    napoleon_use_rtype: false
    napoleon_custom_sections: [[Attributes, params_style]]
