# ISO COBOL 2023, which has no debugging lines: they become >>IF blocks.
version: 1
extends: iso2002

target:
  debugging: conditional           # or comment
  debugging_name: DEBUGGING-LINES  # define it at compile time to switch the lines on

compiler:
  floating_debugging: false
