# GnuCOBOL, with results that read as if they had been written in free form.
version: 1
extends: gnucobol

target:
  layout: tidy

layout:
  width: 100
  keywords: lower
