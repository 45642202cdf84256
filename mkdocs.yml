# The manual as a site. CONTRIBUTING.md says how to build it.
site_name: epiloop
site_description: Stochastic epidemic ensembles with feedback policies
site_dir: target/site
hooks: [docs/tools/repository_links.py]
exclude_docs: |
  /check
  /requirements*.txt
  *.py
  __pycache__/

theme:
  name: material
  font: false # so that a reader's browser asks no other server for fonts
  features: [content.code.copy, navigation.footer, navigation.indexes, search.highlight]

extra_css: [tools/site.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - Tutorials:
      - tutorials/index.md
      - tutorials/first-feedback-policy.md
      - tutorials/from-data-to-policy.md
      - tutorials/choose-a-policy.md
      - tutorials/regions-and-ages.md
      - tutorials/schools-and-tracing.md
      - tutorials/predictive-control.md
      - tutorials/python-controller.md
  - coming-from.md
  - Explanations:
      - explanations/closed-loop.md
      - explanations/order-of-a-day.md
      - explanations/methods.md
      - explanations/holds.md
      - explanations/way-of-a-run.md
      - explanations/guarantees.md
  - Reference:
      - Scenarios:
          - reference/scenarios.md
          - Scenario keys: reference/keys.md
          - reference/expressions.md
          - reference/outcomes.md
          - reference/variants.md
      - Models:
          - reference/compartment-models.md
          - reference/events.md
          - reference/strata.md
          - reference/network.md
          - reference/graphs.md
          - reference/layers.md
          - reference/sbml.md
      - Feedback:
          - reference/signals.md
          - reference/policies.md
          - reference/predictive-control.md
      - Data and decisions:
          - reference/data.md
          - reference/fitting.md
          - reference/infer.md
          - reference/studies.md
          - reference/searches.md
      - Results:
          - reference/outputs.md
          - reference/report.md
          - reference/hubs.md
      - Interfaces:
          - reference/command-line.md
          - reference/web-page.md
          - reference/editor.md
          - reference/python.md
          - reference/java.md
  - Papers:
      - papers/index.md
      - papers/forslid.md
      - papers/berger.md
      - papers/hornstein.md
      - papers/kolumbus.md
      - papers/petrie.md
  - Running a server:
      - operations/deployment.md
      - operations/services.md
      - operations/access.md
      - operations/monitoring.md
      - operations/upgrading.md
  - performance.md
  - troubleshooting.md
  - glossary.md
  - Design:
      - explanations/architecture.md
      - explanations/design-services.md
      - explanations/design-studies.md
      - explanations/design-engines.md
