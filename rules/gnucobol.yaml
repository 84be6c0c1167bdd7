# GnuCOBOL 3.1 and later. The default, and the base of every other profile.
#
# To start your own, put a cobfree.yaml in the source folder with just the keys that differ.
# `cobfree profile show` prints every key.
version: 1

source:
  format: auto          # or fixed, variable, terminal, xopen, trimmed, free
  encoding: auto        # name the host's code page if you know it: ibm-1047, ibm-273
  variable_margin: 500  # GnuCOBOL 3.1 reads and pads variable format up to here

amendments:
  columns: [1-6, 73-80]
  style: inline         # *> [id1:AM0412], which --to fixed puts back; or keep, drop

target:
  directive: standard   # >>SOURCE FORMAT IS FREE, in column 8 since line 1 is read as fixed form
  continuation: join    # or floating ("-), concatenate (&)
  debugging: floating   # >>D; or conditional (>>IF), comment
  page_eject: comment   # or directive (>>PAGE)

# What the compiler was found to do. The rewriter avoids these traps, and the verifier checks for them.
compiler:
  max_line_bytes: 512
  drops_dollar_lines: true
  floating_continuation: true
  floating_is_concatenation: true
  comment_after_continuation: true
  floating_debugging: true
  directives_in_copy: false
  whole_literal_after: [ALL, CALL, CANCEL, ENTRY, STOP, AS, PROGRAM-ID, FUNCTION-ID, CLASS, ALPHABET, CURRENCY]
