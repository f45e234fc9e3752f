# For Zensical. `make docs` fills build/manual from docs/, and builds it into site/.
site_name: fracbreak
site_description: Is this time series' persistence long memory, or structural breaks?
docs_dir: build/manual
# Pages open from the disk too, though the search needs a server.
use_directory_urls: false
validation:
  anchors: warn

theme:
  font: false
  logo: logo.svg
  favicon: logo.svg
  features: [content.code.copy, navigation.footer, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: { icon: lucide/moon, name: Switch to dark }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: { icon: lucide/sun, name: Switch to light }

markdown_extensions:
  - attr_list
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 2
      # As on a code host, so that one link serves both.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search
  - awesome-nav
