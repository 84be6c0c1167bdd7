# Amendment IDs stay in columns 1-6, under STARTING IN COLUMN 7.
#
# No known compiler takes STARTING. Keep this form in the repository, and lower it in the build:
#   cobfree convert src -o lowered --profile gnucobol
version: 1
extends: gnucobol

amendments:
  style: keep  # IDs of columns 73-80 have no such place, and become marked comments

target:
  starting_column: 7
