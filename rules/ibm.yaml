# IBM Enterprise COBOL, which reads no free form: results are in dual form, or on cards with --to fixed.
#
# To write EBCDIC, set target.encoding too: ibm-1047, ibm-939.
# For a binary upload, also set target.records: fixed.
version: 1
extends: gnucobol

target:
  form: dual

compiler:
  concatenation: false          # pieces are joined; where they cannot be, the member is refused
  counts_host_bytes: true       # two for a double-byte character, and the shift codes
  continues_double_byte: false
  floating_continuation: false
  floating_is_concatenation: false
  option_cards: true
  listing_statements: true
  checks_areas: true
  card_length: 80
  short_names: true
  max_literal_bytes: 160
