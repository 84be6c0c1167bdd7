# Hooks for pre-commit. They run the cobfree that is on the PATH; docs/formatting.md shows how to use them.
# Members often have no suffix, so every file is handed over, and cobfree passes over what is not COBOL.
- id: cobfree-check
  name: cobfree check
  description: Finds conflict markers, pasted cards, missing directives and misleading indentation in COBOL members.
  entry: cobfree check
  language: system
  exclude: (^|/)\.cobfree/
  require_serial: true
  verbose: true
- id: cobfree-format
  name: cobfree format
  description: Indents COBOL members by their structure, and verifies each result.
  entry: cobfree format --quiet
  language: system
  exclude: (^|/)\.cobfree/
  require_serial: true
