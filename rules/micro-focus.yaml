# Micro Focus (Rocket) COBOL: $SET SOURCEFORMAT, and & instead of continuation.
version: 1
extends: gnucobol

source:
  # vendor_comments: [column-1]  # if your members rely on MFCOMMENT

target:
  directive: set
  continuation: join  # what does not fit on a line is written with &
  debugging: column-1  # D and a blank; its manual has no >>D

compiler:
  variable_margin: 250
  column_1_indicators: ["*", "/", "$", "D "]  # program text that starts so is moved right by one
  floating_continuation: false
  floating_is_concatenation: false
  listing_statements: true
  format_ends_with_copybook: false  # true if your build sets LOCALSOURCEFORMAT
  dialect_resets_format: true
