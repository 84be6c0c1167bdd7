# GnuCOBOL 3.1 and 3.2. The default, and the base of every other profile.
#
# To start your own, put a cobfree.yaml in the source folder with just the keys that differ.
# `cobfree profile show` prints every key.
version: 1

members:
  # Of CICS, Db2 and other SQL precompilers, MQ, Language Environment, IMS, GnuCOBOL and ACUCOBOL.
  vendor_copybooks: [DFH*, SQLCA, SQLDA, ORACA, DSN*, CMQ*, CEE*, IGZ*, DLIUIB, DFS*, screenio, xfhfcd*, acucobol, acugui,
                     crtvars, fonts, showmsg]
source:
  format: auto          # or fixed, variable, terminal, xopen, trimmed, free
  encoding: auto        # name the host's code page if you know it: ibm-1047, ibm-273

amendments:
  columns: [1-6, 73-80]
  style: inline         # *> [id1:AM0412], which --to fixed puts back; or keep, drop

target:
  directive: standard   # >>SOURCE FORMAT IS FREE, in column 8 since line 1 is read as fixed form
  continuation: join    # or floating ("-), concatenate (&)
  debugging: floating   # >>D; or conditional (>>IF), comment
  form: free            # or dual, for members that other tools read by their columns
  exec_blocks: dual     # most precompilers read fixed form only; or free, fixed
  page_eject: comment   # or directive (>>PAGE)

# What the compiler was found to do. The rewriter avoids these traps, and the verifier checks for them.
compiler:
  max_line_bytes: 255   # 3.1 cuts a line at 512 bytes, and 3.2 under -std=mf at 255
  column_1_indicators: ["*", "/", "D "]  # 3.2 under -std=mf; program text that starts so is moved right by one
  variable_margin: 500  # 3.1 reads and pads variable format up to here; 3.2 up to 250
  drops_dollar_lines: true
  floating_continuation: true
  floating_is_concatenation: true
  comment_after_continuation: true
  floating_debugging: true
  directives_in_copy: false
  drops_final_comma: true
  comment_in_debugging_mode: false
  directive_before_control: false
  continues_after_copy: false
  whole_literal_after: [ALL, CALL, CANCEL, ENTRY, STOP, AS, PROGRAM-ID, FUNCTION-ID, CLASS, ALPHABET, CURRENCY]
