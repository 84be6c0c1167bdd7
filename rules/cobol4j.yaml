# opensource COBOL 4J 1.1: no floating continuation and no islands. What needs an island, it takes with --to dual.
version: 1
extends: gnucobol

compiler:
  floating_continuation: false
  floating_is_concatenation: false
  islands: false
  format_ends_with_copybook: false
