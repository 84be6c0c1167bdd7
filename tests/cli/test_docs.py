import json
import os
import re

import jsonschema
import yaml
from harness import COBFREE, FREE, PROJECT, SAMPLES, Case, program

PAGES = [PROJECT / "README.md", PROJECT / "CHANGELOG.md", *sorted((PROJECT / "docs").rglob("*.md"))]
BUILD = COBFREE.parent


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


class Docs(Case):
    def test_the_scripts_and_links_exist(self):
        for page in PAGES:
            for script in re.findall(r"(?:scripts|\.ci)/[a-z-]+", "".join(blocks(page, "console"))):
                self.assertTrue(os.access(PROJECT / script, os.X_OK), script)
            for link, part in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / link if link else page
                self.assertTrue(target.exists(), f"{page.name}: {link}")
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if part else [""]
                self.assertIn(part, [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings], page.name)

    def test_the_examples_of_check_and_format_are_true(self):
        *misleading, tidy, modern = blocks(PROJECT / "docs/formatting.md", "cobol")
        for block in misleading:
            self.assertEqual(self.cobfree("check", "-", stdin=(FREE + block).encode()).text.count("[misleading-indentation]"), 1)
        ragged = re.sub(r"(?m)^ +", "  ", tidy).replace("FEE       PIC", "FEE PIC")
        head = FREE + "DATA DIVISION.\nWORKING-STORAGE SECTION.\n"
        ragged, tidy = (head + text.replace("MAIN-PARA", "PROCEDURE DIVISION.\nMAIN-PARA") for text in (ragged, tidy))
        self.assertEqual(self.cobfree("format", "-", stdin=ragged.encode()).text, tidy)
        old = re.sub(r"(?m)^ +", "  ", modern).replace("' to", "'\n to").replace("move", "MOVE")
        self.assertEqual(self.cobfree("format", "-", "--profile", "modern", stdin=(FREE + old).encode()).text, FREE + modern)

    def test_the_examples_of_readings_are_true(self):
        for block, code in zip(blocks(PROJECT / "docs/reading.md", "text"), ("ambiguous-format", "reading-chosen")):
            text = program(block.split("\n", 1)[1] + "           GOBACK.\n")
            self.assertIn(f"[{code}]", self.cobfree("convert", "-", stdin=text.encode(), status=(0, 1)).text)

    def test_the_readme_shows_a_true_result(self):
        (before, after), dual = blocks(PAGES[0], "cobol"), blocks(PROJECT / "docs/rewriting.md", "cobol")[0]
        self.assertEqual(self.cobfree("convert", "-", "--to", "dual", stdin=before.encode()).text, dual)
        self.assertEqual(self.cobfree("convert", "-", stdin=before.encode()).text, after)

    def test_the_generated_parts_are_current(self):
        for page in PAGES:
            self.assertEqual(self.run_tool(BUILD / "cobfree-manual", page).text, page.read_text(), "run scripts/update-docs")

    def test_the_architecture_names_every_folder_and_the_includes_obey_it(self):
        src, parts = PROJECT / "src", ("base/system/", "portfolio/", "report/", "cli/")
        names = re.findall(r"^\| `src/([\w/]+)` \|", (PROJECT / "docs/developers/architecture.md").read_text(), re.M)
        folders = {path.parent.relative_to(src).as_posix() for path in src.rglob("*.[ch]*") if path.suffix in (".h", ".cpp")}
        self.assertEqual(sorted(names), sorted(folders - {name for name in folders if name.startswith(parts)}))
        for path in (path for path in src.rglob("*") if path.suffix in (".h", ".cpp")):
            own, *used = (max((at for at, name in enumerate(names) if one.startswith(name + "/")), key=lambda at: len(names[at]))
                          for one in [path.relative_to(src).as_posix(), *re.findall(r'#include "(.*/.*)"', path.read_text())])
            self.assertLessEqual(max(used, default=own), own, path)
            if names[own] == "member/verify":
                self.assertNotIn("member/rewrite", [names[at] for at in used], path)
            if names[own].startswith(("cobol", "profile", "member", "compare")):
                self.assertNotIn("base/system", [names[at] for at in used], path)

    def test_only_one_folder_includes_the_operating_systems_headers(self):
        portable = r"[a-z_]+|(boost|fmt|nlohmann|openssl|re2|unicode|yaml-cpp)/.*|xxh\w+\.h|[ei]mmintrin\.h"
        users = {str(path.parent.relative_to(PROJECT / "src")) for path in (PROJECT / "src").rglob("*.[ch]*")
                 for header in re.findall(r"#include <(.*)>", path.read_text()) if not re.fullmatch(portable, header)}
        self.assertEqual(users, {"base/system/posix", "base/system/windows"})
        for path in (PROJECT / "src").rglob("*.[ch]*"):
            self.assertNotRegex(path.read_text(), r"#\s*if.*(WIN|linux|unix|MINGW)", path)

    def test_every_code_is_explained_and_every_command_has_help(self):
        for code in self.cobfree("explain").text.split()[::2]:
            self.assertRegex(self.cobfree("explain", code).text, r"(?s)Cause:.*Example:.*Remedy:")
        for command in re.findall(r"^  (\w+) ", self.cobfree("--help").text, re.M):
            self.assertIn(f"cobfree {command}", self.cobfree(command, "--help").text.split("Examples:")[1])
        self.assertRegex(self.cobfree("--version").text, r"^cobfree \d+\.\d+\.\d+\n$")


class Shipped(Case):
    def test_the_schema_agrees_with_the_program(self):
        schema = json.loads((BUILD / "profile.schema.json").read_text())
        profiles = [path.read_text() for path in (PROJECT / "rules").glob("*.yaml")]
        profiles += [block for page in PAGES for block in blocks(page, "yaml")]
        profiles += [self.cobfree("profile", "show").text, self.cobfree("scan", SAMPLES, "--suggest-profile").text]
        for text in profiles:
            jsonschema.validate(yaml.safe_load(text), schema)
            self.put(".", {"p.yaml": text})
            self.cobfree("profile", "show", "p.yaml")
        for wrong in ({"target": {"indent": 99}}, {"targt": {}}, {"source": {"format": "wide"}}):
            self.assertRaises(jsonschema.ValidationError, jsonschema.validate, wrong, schema)

    def test_the_man_page_sets_without_a_warning(self):
        done = self.run_tool("groff", "-man", "-Tascii", "-ww", "-P-cbou", BUILD / "cobfree.1")
        self.assertEqual(done.stderr, b"")
        self.assertIn("--round-trip", done.text)

    def test_bash_completes(self):
        for words, expected in (("con", "convert"), ("convert --ro", "--round-trip"), ("explain unc", "unclosed-literal"),
                                ("scan --profile mi", "micro-focus")):
            script = f'source "$0"; COMP_WORDS=(cobfree {words}); COMP_CWORD={len(words.split())}; _cobfree; ' \
                     'echo "${COMPREPLY[@]}"'
            self.assertEqual(self.run_tool("bash", "-c", script, BUILD / "cobfree.bash").text, expected + "\n")

    def test_zsh_offers_the_options_of_a_command(self):
        script = '_arguments() { print -l -- "$@" }; words=(cobfree verify -); CURRENT=3; source "$0"'
        self.assertIn("--accept-lost-comments[", self.run_tool("zsh", "-c", script, BUILD / "_cobfree").text)
