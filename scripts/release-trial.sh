# shellcheck shell=bash
# How scripts/release tries what it has built.
: "${root:?}"

# lay_out_members FOLDER: the sample, the sample as EBCDIC cards, and a member in a Japanese host page.
lay_out_members() {
  local file
  mkdir -p "$1"/{.git,members/{cards,kanji}} # The paths in report.sarif start at the nearest .git.
  cp -r "$root/samples/portfolio" "$1/members/sample"
  for file in "$root"/samples/portfolio/*/*.{cbl,cpy}; do
    cut -c 1-80 "$file" | dd conv=block cbs=80 status=none | iconv -c -f ISO-8859-1 -t IBM037 >"$1/members/cards/${file##*/}"
  done
  printf '%s\n' '000100 PROGRAM-ID. KANJI.' '000200* 請求書を作る' '000300 PROCEDURE DIVISION.' '000400     DISPLAY "合計".' |
    iconv -f UTF-8 -t IBM939 >"$1/members/kanji/KANJI.cbl"
  printf '%s\n' 'overrides:' '  - match: "kanji/*"' '    source: {encoding: ibm-939}' >"$1/site.yaml"
}

# convert_members COMMAND...: COMMAND runs cobfree in a folder that lay_out_members has filled.
# Of the report, only run.js depends on where that folder is.
convert_members() {
  quietly "$@" convert members --profile site.yaml -o results/free --report results/report
  quietly "$@" convert members --profile site.yaml -o results/dual --to dual
  quietly "$@" convert results/free -o results/fixed --to fixed --profile gnucobol
  quietly "$@" verify members results/free --profile site.yaml
}

# try_release ARCH ARCHIVE RPM FOLDER: in a root that holds nothing else, the program must do just what the ordinary one does.
try_release() {
  local folder=$4 enter=(chroot) emulator=()
  rm -rf "$folder"
  mkdir -p "$folder"/{ordinary,bare,archive}
  tar -C "$folder/archive" --strip-components=1 -xzf "$2"
  rpm2cpio "$3" | cpio --quiet -i --to-stdout ./usr/bin/cobfree | cmp - "$folder/archive/bin/cobfree"
  cp "$folder/archive/bin/cobfree" "$folder/bare"
  if [[ $1 != "$(uname -m)" ]]; then
    cp "$(command -v "qemu-$1-static")" "$folder/bare/qemu"
    emulator=(/qemu)
  fi
  if ((EUID != 0)); then
    enter=(unshare --map-root-user "$(PATH=$PATH:/usr/sbin command -v chroot)")
    "${enter[@]}" / true 2>/dev/null || enter=(sudo chroot "--userspec=$(id -u):$(id -g)")
  fi
  lay_out_members "$folder/ordinary"
  lay_out_members "$folder/bare"
  (cd "$folder/ordinary" && convert_members "$root/build/cobfree")
  convert_members "${enter[@]}" "$folder/bare" "${emulator[@]}" /cobfree
  diff -r -x .cobfree -x run.js "$folder/ordinary/results" "$folder/bare/results"
  echo "$1: in an empty root, $(find "$folder/bare/results" -type f -not -path '*/.cobfree/*' | wc -l) files came out as from the ordinary build" >&2
}

# try_windows ZIP FOLDER: under Wine, the program must do just what the ordinary one does, and pass the examples and the
# tests of tests/windows.
try_windows() (
  local folder=$2
  rm -rf "$folder"
  mkdir -p "$folder"/{ordinary,wine,tools}
  unzip -q "$1" -d "$folder/zip"
  cp "$folder"/zip/*/cobfree.exe "$folder/tools"
  x86_64-w64-mingw32-g++-posix -std=c++20 -static -municode -Wall -Wextra -Werror "$root/tests/windows/stand_in.cpp" -o "$folder/tools/stand-in.exe"
  # Wine would offer to download .NET and a browser. It reads the names of files by the locale.
  export WINEPREFIX=$folder/../wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml=' LC_ALL=C.UTF-8
  mkdir -p "$WINEPREFIX"
  trap 'wineserver -k' EXIT
  wineserver -p
  wineboot --init >"$folder/wine.log" 2>&1
  printf '#!/bin/sh\nexec wine "%s" "$@"\n' "$folder/tools/cobfree.exe" >"$folder/tools/cobfree"
  chmod +x "$folder/tools/cobfree"
  lay_out_members "$folder/ordinary"
  lay_out_members "$folder/wine"
  (cd "$folder/ordinary" && convert_members "$root/build/cobfree")
  (cd "$folder/wine" && convert_members "$folder/tools/cobfree")
  diff -r -x .cobfree -x run.js "$folder/ordinary/results" "$folder/wine/results"
  COBFREE=$folder/tools/cobfree ORDINARY_COBFREE=$root/build/cobfree PYTHONPATH=$root/tests/cli:$root/tests/windows \
    /usr/bin/python3 -B -m unittest test_windows
  echo "windows: under Wine, $(find "$folder/wine/results" -type f -not -path '*/.cobfree/*' | wc -l) files came out as from the ordinary build" >&2
)
