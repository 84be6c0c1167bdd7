# Micro Focus (Rocket) COBOL: $SET SOURCEFORMAT, and & instead of continuation.
version: 1
extends: gnucobol

source:
  variable_margin: 250
  # vendor_comments: [column-1]  # if your members rely on MFCOMMENT

target:
  directive: set
  continuation: join  # what does not fit on a line is written with &
  debugging: floating

compiler:
  max_line_bytes: 256
  column_1_indicators: ["*", "/", "$", "D "]  # program text that starts so is moved right by one
  floating_continuation: false
  floating_is_concatenation: false
