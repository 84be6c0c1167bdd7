# GCC's gcobol 15 and 16: no >>D and no islands. What it cannot take in free form, it takes with --to dual.
version: 1
extends: gnucobol

target:
  debugging: conditional           # or comment
  debugging_name: DEBUGGING-LINES  # define it at compile time to switch the lines on

compiler:
  floating_debugging: false
  free_debugging_mode: false
  islands: false                   # it reads a fixed-form copybook inside one as free form
  format_ends_with_copybook: false
