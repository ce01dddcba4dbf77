format: jb-book
root: chapters/welcome
parts:
  - caption: Start here
    chapters:
      - file: chapters/primer
  - caption: Chapters
    numbered: 2
    chapters:
      - file: chapters/1-extreme-turbulence
        sections:
          - file: chapters/1-extreme-turbulence-retested
      - file: chapters/2-detrending
        sections:
          - file: chapters/2-detrending-retested
      - file: chapters/3-extreme-loads
        sections:
          - file: chapters/3-extreme-loads-retested
      - file: chapters/4-expected-load
        sections:
          - file: chapters/4-expected-load-retested
      - file: chapters/5-wind-regimes
        sections:
          - file: chapters/5-wind-regimes-retested
  - caption: Putting it to work
    chapters:
      - file: chapters/closing
      - file: chapters/your-site
      - file: chapters/teaching
  - caption: Reference
    chapters:
      - file: chapters/reference/files
      - file: chapters/reference/data
      - file: chapters/reference/turbine
      - file: chapters/reference/api
        sections:
          - file: chapters/reference/api/readers
          - file: chapters/reference/api/quality
          - file: chapters/reference/api/site
          - file: chapters/reference/api/turbulence
          - file: chapters/reference/api/detrending
          - file: chapters/reference/api/extremes
          - file: chapters/reference/api/expected_load
          - file: chapters/reference/api/regimes
          - file: chapters/reference/api/mixtures
          - file: chapters/reference/api/iec
          - file: chapters/reference/api/fatigue
          - file: chapters/reference/api/datasets
          - file: chapters/reference/api/simulation
          - file: chapters/reference/api/course
          - file: chapters/reference/api/plots
            sections:
              - file: chapters/reference/api/plots-distributions
              - file: chapters/reference/api/plots-turbulence
              - file: chapters/reference/api/plots-detrending
              - file: chapters/reference/api/plots-extremes
              - file: chapters/reference/api/plots-expected_load
              - file: chapters/reference/api/plots-regimes
              - file: chapters/reference/api/plots-quality
      - file: chapters/reference/validation
      - file: chapters/reference/contributing
      - file: chapters/reference/glossary
      - file: chapters/reference/bibliography
