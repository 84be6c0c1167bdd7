"""`check`, and the settings for hooks and editors that docs/formatting.md gives."""
import json
import os
import re
import shutil

from harness import COBFREE, FREE, PROJECT, Case

HEAD = FREE + "PROGRAM-ID. P.\nPROCEDURE DIVISION.\n"
BOOK = "000100* A BOOK\n000200 01  A PIC X.\n"
CALLER = FREE + "PROGRAM-ID. P.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\nCOPY BK.\n"
PERIOD = HEAD + "    IF N = 1\n        DISPLAY 1.\n        DISPLAY 2.\n"
RAGGED, TIDY = HEAD + "  GOBACK.\n", HEAD + "    GOBACK.\n"


class Check(Case):
    def found(self, text):
        done = self.cobfree("check", "-", "--json", stdin=text.encode(), status=(0, 1))
        return [(said["line"], said["code"]) for said in json.loads(done.stdout)["members"][0]["diagnostics"]]

    def test_each_cause_of_misleading_indentation_is_named_once(self):
        """The lines of a case are parted by `|`, and `!` marks those that mislead."""
        for case in ("IF A|  DISPLAY 1.|!  DISPLAY 2.|  DISPLAY 3.|GOBACK.",
                     "IF A|  IF B|    DISPLAY 1.|!  DISPLAY 2.",
                     "IF A|  DISPLAY 1|ELSE|  GO TO X.|!  DISPLAY 2.",
                     "IF A DISPLAY 1.|!    DISPLAY 2.",
                     "IF A|  IF B|    DISPLAY 1|!ELSE|  DISPLAY 2|  DISPLAY 3.",
                     "IF A|  DISPLAY 1|!DISPLAY 2|  DISPLAY 3|DISPLAY 4|END-IF.",
                     "IF A|  IF B|    DISPLAY 1|!DISPLAY 2.",
                     "IF A|  DISPLAY 1|ELSE|  DISPLAY 2|!IF B|  DISPLAY 3.",
                     "IF A|  READ F AT END|    DISPLAY 1|!DISPLAY 2.",
                     "READ F|  AT END MOVE 1 TO A|!DISPLAY 2.",
                     "READ F|  AT END|    DISPLAY 1.|!    DISPLAY 2.",
                     "PERFORM 2 TIMES|  DISPLAY 1|!DISPLAY 2|END-PERFORM.",
                     "EVALUATE A|  WHEN 1|    DISPLAY 1|!DISPLAY 2.",
                     "EVALUATE A|WHEN 1|  EVALUATE B|  WHEN 1|    DISPLAY 1|!WHEN 2|  DISPLAY 2.",
                     "READ F|  AT END MOVE 1 TO A.|  DISPLAY 2.",
                     "EVALUATE A|WHEN 1|DISPLAY 1|DISPLAY 2.",
                     "IF A GO TO X.|    DISPLAY 'GUARDED'.",
                     "IF A|  DISPLAY 1|END-IF.|  DISPLAY 2.",
                     "IF A|READ F AT END|  DISPLAY 1|END-READ|DISPLAY 2.",
                     "IF A|  DISPLAY 1|ELSE|  IF B|    DISPLAY 2|ELSE|  DISPLAY 3.",
                     "IF A|  DISPLAY 1|  IF B|DISPLAY 'A LONG LITERAL'.",
                     "  DISPLAY 1.|IF A|  DISPLAY 2.|  DISPLAY 3."):
            lines = case.split("|")
            text = HEAD + "".join(f"    {line.lstrip('!')}\n" for line in lines)
            self.assertEqual(self.found(text), [(number, "misleading-indentation") for number, line in enumerate(lines, 4)
                                                if line[0] == "!"], case)

    def test_the_message_shows_both_lines_and_a_conversion_only_notes_it(self):
        self.put("t", {"P.cbl": PERIOD})
        self.assertIn("t/P.cbl:6:9: warning: this runs whether or not the IF of line 4 holds, since the period of line 5 ends it "
                      "[misleading-indentation]\n     4 |     IF N = 1\n     6 |         DISPLAY 2.\n",
                      self.cobfree("check", "t").text)
        self.cobfree("check", "t", "--strict", status=1)
        self.cobfree("convert", "t", "--to", "fixed", "--strict", "--report", "review")
        self.assertEqual(self.report()["summary"]["misleading_indentation"], 1)
        self.assertIn("1 place in 1 member", self.cobfree("scan", "t").text)

    def test_pasted_cards_are_errors_and_their_lookalikes_are_not(self):
        for card in ("000100     DISPLAY 2", "      * OLD COMMENT HERE", "      /", "      D    DISPLAY 2", "000100-    'AB'.",
                     "           DISPLAY 2".ljust(72) + "AM041200"):
            self.assertEqual(self.found(f"{HEAD}    DISPLAY 1\n{card}\n    GOBACK.\n"), [(5, "unreadable-edit")], card)
        self.assertEqual(self.found(HEAD + "100000-99-END.\n    COMPUTE A = B\n      * C\n" + "           INITIALIZE A".ljust(72)
                                    + "DET-119\n    GOBACK.\n"), [])

    def test_each_place_of_a_dialect_is_a_warning(self):
        self.assertEqual(self.found(HEAD + "    DISPLAY 1.\n    FROB A.\n    DISPLAY 2.\n    FROB B.\n"),
                         [(5, "suspect-text"), (7, "suspect-text")])

    def test_a_file_is_checked_with_the_nearest_books_of_its_tree(self):
        self.put(".", {"cobfree.yaml": "", "a/src/P.cbl": CALLER, "a/copy/BK.cpy": BOOK, "a/BAD.cbl": "<<<<<<< X\n" + TIDY,
                       "b/src/P.cbl": CALLER, "b/copy/BK.cpy": FREE + "01 A PIC X.\n"})
        self.cobfree("check", "b/src/P.cbl")
        self.assertEqual(re.findall(r"(?m)^(\S+): error.*\[(.*)\]",
                                    self.cobfree("check", "a/src/P.cbl", "b/src/P.cbl", status=1).text),
                         [("a/src/P.cbl:5:1", "copybook-misread")])

    def test_a_book_with_an_error_is_not_said_to_have_another_form(self):
        self.put("src", {"P.cbl": "000100 PROGRAM-ID. P.\n000200 PROCEDURE DIVISION.\n000300     COPY BK.\n",
                         "BK.cpy": "000100     DISPLAY 1.\n000200C    DISPLAY 2.\n"})
        self.assertIn("BK has an error, so it may not suit", self.cobfree("check", "src", status=1).text)

    def test_operands_may_share_a_name_overlap_and_have_profiles_of_their_own(self):
        self.put(".", {"a/src/P.cbl": TIDY, "b/src/P.cbl": TIDY, "c/P.cbl": TIDY.replace(FREE, ""),
                       "c/cobfree.yaml": "target: {directive: none}\n"})
        self.assertIn("3 members checked", self.cobfree("check", "a/src", "b/src", "a/src/P.cbl", "c/P.cbl", "./c/P.cbl").text)

    def test_the_compiler_is_asked(self):
        self.put("t", {"P.cbl": HEAD + "    DISPLAY UNKNOWN.\n"})
        self.cobfree("check", "t")
        self.assertIn("[does-not-compile]", self.cobfree("check", "t", "--compiler", "cobc", status=1).text)

    def test_sarif_has_what_code_scanning_needs(self):
        self.run_tool("git", "init", "-q")

        def run(text):
            self.put("free", {"P.cbl": text})
            return json.loads(self.cobfree("check", ".", "--sarif", cwd="free").stdout)["runs"][0]
        before, after = run(PERIOD), run(PERIOD.replace("    IF", "*> NEW\n    IF"))
        self.assertTrue(all(rule["fullDescription"]["text"] for rule in before["tool"]["driver"]["rules"]))
        place = after["results"][0]["locations"][0]["physicalLocation"]
        self.assertEqual((place["artifactLocation"]["uri"], place["region"]["startLine"]), ("free/P.cbl", 7))
        self.assertEqual(before["results"][0]["partialFingerprints"], after["results"][0]["partialFingerprints"])


class Tools(Case):
    def setUp(self):
        super().setUp()
        self.environment = os.environ | {"PATH": f"{COBFREE.parent}:{os.environ['PATH']}", "HOME": str(self.dir),
                                         "GIT_CONFIG_GLOBAL": os.devnull}
        self.environment |= {f"GIT_{who}_{what}": "test" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}

    def shell(self, script, cwd=".", status=0):
        return self.run_tool("bash", "-ec", script, cwd=cwd, env=self.environment, status=status).text

    def block(self, language):
        return re.search(rf"^```{language}\n(.*?)^```", (PROJECT / "docs/formatting.md").read_text(), re.M | re.S)[1]

    def test_pre_commit_runs_both_hooks(self):
        (self.dir / "hooks").mkdir()
        shutil.copy(PROJECT / ".pre-commit-hooks.yaml", self.dir / "hooks")
        revision = self.shell("git init -q; git add .; git commit -qm hooks; git rev-parse HEAD", "hooks").strip()
        settings = re.sub(r"rev: .*", f"rev: '{revision}'", re.sub(r"repo: .*", f"repo: {self.dir}/hooks", self.block("yml")))
        self.put("tree", {".pre-commit-config.yaml": settings, "a/P": RAGGED, "b/P": TIDY, "README.md": "Title\n=======\n"})
        self.shell("git init -q; pre-commit install; git add .", "tree")
        self.shell("git commit -m ragged", "tree", status=1)
        self.assertEqual(self.tree("tree")["a/P"].decode(), TIDY)
        self.shell("git commit -am tidy", "tree")
        self.put("tree", {"a/P": TIDY.replace(FREE, "")})
        self.assertIn("[directive-missing]", self.shell("git commit -am broken", "tree", status=1))

    def test_vim_and_neovim_format_and_fill_the_quickfix_list(self):
        script = ("source cobol.vim\nCobFormat\nwrite\nsilent make\n"
                  "call writefile(map(getqflist(), {_, one -> join([bufname(one.bufnr), one.lnum, one.col, one.type])}),"
                  "'list')\n"
                  "qall!\n")
        for editor in ("vim -es -N -u NONE -i NONE", "nvim --headless -u NONE -i NONE"):
            with self.subTest(editor):
                self.put(".", {"cobol.vim": self.block("vim"), "script.vim": script,
                               "my P.cbl": PERIOD + "  GOBACK.\n", "list": ""})
                self.shell(f"{editor} -S script.vim 'my P.cbl'")
                self.assertEqual((self.dir / "my P.cbl").read_text(), PERIOD + "    GOBACK.\n")
                self.assertEqual((self.dir / "list").read_text(), "my P.cbl 6 9 w\n")

    def test_the_task_of_vs_code_matches_a_message(self):
        pattern = json.loads(self.block("json"))["tasks"][0]["problemMatcher"]["pattern"]
        self.put(".", {"P.cbl": PERIOD})
        match = re.search(pattern["regexp"], self.cobfree("check", "P.cbl").text, re.M)
        self.assertEqual([match[pattern[part]] for part in ("file", "line", "column", "severity", "code")],
                         ["P.cbl", "6", "9", "warning", "misleading-indentation"])
