# ISO COBOL 2002: floating continuation and >>D.
version: 1
extends: gnucobol

target:
  continuation: floating  # the literal keeps the line breaks that it had
  debugging: floating
  page_eject: directive

compiler:
  variable_margin: 250
  drops_dollar_lines: true  # not a rule of the standard, but avoiding it costs a space
  floating_is_concatenation: false
  comment_after_continuation: false  # an ID on such a line moves to a comment line of its own
  directives_in_copy: true
