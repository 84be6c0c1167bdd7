"""Names that users give on the command line, in lists and to their profile."""
from harness import BROKEN, FREE, Case, program


class Names(Case):
    def test_a_list_is_read_as_people_save_it(self):
        self.put("src", {"PRÄMIE.cbl": BROKEN, "OTHER.cbl": program()})
        name = "src/PRÄMIE.cbl"
        for listed in (f"{name:80}\r\n".encode(), b'"src/PR\\303\\204MIE.cbl"\n', f"{name}\r\n".encode("utf-16"),
                       name.encode("utf-8-sig")):
            self.cobfree("check", "src", "--files-from", "-", stdin=listed, status=1)

    def test_a_name_that_matches_nothing_is_named(self):
        self.put("src", {"P.cbl": program()})
        for command in (("check", "src"), ("format", "src"), ("convert", "src", "-o", "out")):
            text = self.cobfree(*command, "-q", "--files-from", "-", "--exclude", "*.cpy", stdin=b"GONE.cbl\n").text
            self.assertEqual(text, "note: 1 listed file is not in the source, such as GONE.cbl\n"
                                   "note: --exclude *.cpy matches no file\n")

    def test_an_option_is_no_value(self):
        self.put("src", {"P.cbl": program()})
        text = self.cobfree("convert", "src", "--in-place", "--report", "--check", status=2).text
        self.assertIn("--report needs a value", text)
        self.cobfree("convert", "src", "--report=--odd")

    def test_a_profile_may_have_the_suffix_that_an_editor_gave_it(self):
        self.put("src", {"P.cbl": program(), "cobfree.yml": "members: {exclude: [P.cbl]}\n"})
        self.assertIn("0 converted", self.cobfree("convert", "src", "-o", "out").text)
        self.put("src", {"cobfree.yaml": ""})
        self.assertIn("are both profiles", self.cobfree("convert", "src", "-o", "out", status=2).text)

    def test_a_copybook_that_is_named_alone_finds_the_callers_of_its_tree(self):
        self.put("src", {"cobfree.yaml": "", "copy/B.cpy": "000100     DISPLAY 1.\n",
                         "programs/P.cbl": program("           EXEC SQL INCLUDE B END-EXEC.\n")})
        self.cobfree("convert", "src/copy/B.cpy", "--in-place")
        self.assertEqual(self.tree("src")["copy/B.cpy"], b"           DISPLAY 1.\n")
        self.put("src", {"copy/B.cpy": FREE + "DISPLAY 1.\n", "programs/P.cbl": FREE + program("COPY B.\n")})
        self.assertIn("[caller-stays]", self.cobfree("convert", "src/copy/B.cpy", "--in-place", "--to=fixed", status=1).text)

    def test_suites_of_cobol_check_suggest_dual_form(self):
        self.put("src", {"P.cbl": program(), "test/P.cut": "           TESTSUITE 'P'\n           MOVE 1 TO A\n"})
        self.put("src", {"cobfree.yaml": self.cobfree("scan", "src", "--suggest-profile").stdout})
        self.cobfree("convert", "src", "--check")
