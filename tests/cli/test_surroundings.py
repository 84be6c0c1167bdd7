"""Other people's files, and tools that fail."""
import json
import signal

from harness import Case, program


class OtherFiles(Case):
    def test_version_control_and_snapshots_are_not_walked(self):
        kept = {f"{folder}/P.cbl": program().encode() for folder in (".svn/pristine", "a/.hg", ".snapshot/mon", "CVS")}
        kept |= {"CVS/Entries": b"", "RCS/P.cbl,v": program().encode()}
        self.put("src", kept | {"app/CVS/P.cbl": program()})
        self.assertIn("1 file: 1 converted", self.cobfree("convert", "src", "--in-place").text)
        self.assertLessEqual(kept.items(), self.tree("src").items())

    def test_one_folder_under_two_names_is_one(self):
        self.put("src", {"P.cbl": program()})
        (self.dir / "alias").symlink_to("src")
        for out in ("alias", "alias/.", "new/../src"):
            self.assertIn("would replace the source", self.cobfree("convert", "src", "-o", out, "--force", status=2).text)

    def test_force_keeps_each_thing_that_it_overwrites(self):
        self.put("src", {"P.cbl": program(), "L.cbl": program()})
        self.put("review", {"index.html": "my page"})
        self.put("out", {})
        (self.dir / "out/L.cbl").symlink_to("elsewhere")
        for folder, text in (("overwritten", "monday"), ("overwritten-2", "tuesday")):
            self.put("out", {"P.cbl": text})
            said = self.cobfree("convert", "src", "-o", "out", "--report", "review", "--force", "-q").text
            self.assertRegex(said, rf"kept as out/.cobfree/{folder}/P.cbl \[overwritten\]")
            self.assertEqual((self.dir / "out/.cobfree" / folder / "P.cbl").read_text(), text)
        self.assertTrue((self.dir / "out/.cobfree/overwritten/L.cbl").is_symlink())
        self.assertEqual((self.dir / "review/.cobfree/overwritten/index.html").read_text(), "my page")

    def test_the_backups_of_a_private_folder_are_private(self):
        self.put("src", {"pay/roll/P.cbl": program()})
        (self.dir / "src/pay").chmod(0o700)
        self.cobfree("convert", "src", "--in-place")
        self.assertEqual((self.dir / "src/.cobfree/backup/pay").stat().st_mode & 0o777, 0o700)

    def test_an_edited_page_of_a_member_that_is_gone_is_reported_each_night(self):
        self.put("src", {"P.cbl": program()})
        self.cobfree("convert", "src", "--report", "review")
        self.put("review/members", dict.fromkeys(self.tree("review/members"), "my notes"))
        (self.dir / "src/P.cbl").rename(self.dir / "src/Q.cbl")
        for _ in range(2):
            self.assertIn("[stale-output]", self.cobfree("convert", "src", "--report", "review").text)

    def test_a_name_cannot_turn_the_terminals_text_around(self):
        self.put("src", {"A\u202elbc.cbl": program("           DISPLAY '\u202e\n")})
        self.assertNotIn("\u202e", self.cobfree("convert", "src", "--check", status=1).text)

    def test_sarif_has_errors_first_and_paths_from_the_repository(self):
        misleading = "           IF A\n               GOBACK\n           GOBACK.\n"
        self.put("repo/cobol", {f"P{n}.cbl": program(misleading * 199) for n in range(130)})
        self.put("repo", {".git/HEAD": "", "cobol/Z.cbl": b"\0" * 9 + program().encode() + b"           DISPLAY 'OPEN\n"})
        self.cobfree("convert", "repo/cobol", "--report", "review", status=1)
        run = json.loads((self.dir / "review/report.sarif").read_text())["runs"][0]
        first = run["results"][0]
        self.assertEqual((len(run["results"]), first["level"]), (25000, "error"))
        self.assertEqual(first["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "cobol/Z.cbl")
        self.assertTrue(all(one["locations"][0]["physicalLocation"]["region"]["startLine"] > 0 for one in run["results"]))
        self.assertIn("JSON has all", json.dumps(run["invocations"]))

    def test_a_profile_names_what_is_hard_to_see(self):
        for text, words in (("{source: {format: fixed}},\n", ":1:26: error: this is not YAML: a comma"),
                            ("source:\n\tformat: fixed\n", ":2:1: error: this line is indented with a tab"),
                            ("source:\n  format:\u00a0fixed\n", ":2:10: error: this is a no-break space")):
            self.put(".", {"site.yaml": text})
            self.assertIn("site.yaml" + words, self.cobfree("profile", "show", "site.yaml", status=2).text)


class Compilers(Case):
    def night(self, script, *words, **more):
        """The compiler is a script that runs the commands in the file `mood` first."""
        self.put(".", {"mood": script})
        if not (self.dir / "cc").exists():
            self.put(".", {"cc": f'#!/bin/sh\n. {self.dir}/mood\nexec cobc "$@"\n'})
            (self.dir / "cc").chmod(0o755)
        return self.cobfree("convert", "src", "-o", "out", "--compiler", "./cc", "--verbose", *words, **more).text

    def setUp(self):
        super().setUp()
        self.put("src",
                 {"P.cbl": program("           DISPLAY 'P'.\n           COPY B.\n"), "B.cpy": "\n           DISPLAY 'B'.\n"})

    def test_a_program_without_tabs_is_compiled_with_those_of_its_copybook(self):
        self.put("src", {"B.cpy": "\t\t     DISPLAY 'A LITERAL THAT TABS OF 8 PUSH PAST THE MARGIN'.\n"})
        self.assertRegex(self.night(""), r"(?s)agrees on 2 and disagrees on 0.*read with source.tab_width: 4")

    def test_only_verdicts_are_kept(self):
        for mishap in ("kill -9 $$", "exit 137", "{ echo 'm1.cob:1: error: cannot allocate memory' >&2; exit 1; }"):
            (self.dir / "out/.cobfree/opinions").unlink(missing_ok=True)
            self.night(f"case $PWD in */converted) {mishap};; esac", status=1)
            self.assertIn("agrees on 2 and", self.night(""))

    def test_too_many_errors_are_a_verdict(self):
        self.put("src", {"P.cbl": program("".join(f"           MOVE 1 TO NAME-{n}.\n" for n in range(200)))})
        self.night("")
        self.assertIn("agrees on 2 and", self.night("case $* in *.cob) exit 1;; esac"))

    def test_a_disagreement_names_its_line_and_book(self):
        for word, place in (("P", r"P.cbl:4:1: error"), ("B", "in line 2 of the copybook B")):
            (self.dir / "out/.cobfree/opinions").unlink(missing_ok=True)
            script = f"""case $PWD$* in */converted*-E*m1.cob) cobc "$@" | sed "s/'{word}'/'X'/"; exit;; esac"""
            self.assertIn(place, self.night(script, status=1))

    def test_no_scratch_name_is_shown(self):
        text = self.night('case $* in *m1.cob) echo "$PWD/books1/B:2: error: bad in $PWD/m1.cob" >&2; exit 1;; esac')
        self.assertIn("member: B:2: error: bad in the member [", text)

    def test_a_layout_that_it_rejects_is_the_reason(self):
        self.put("src", {"cobfree.yaml": "overrides:\n  - {match: P.cbl, source: {tab_width: 16}}\n"})
        self.assertIn("cannot be told a tab width of 16 [not-cross-checked]", self.night(""))

    def test_it_is_told_terminal_format_if_it_can_be(self):
        self.put("src", {"T.cbl": "PROGRAM-ID. T.\n* A COMMENT\nPROCEDURE DIVISION.\n    GOBACK.\n"})
        self.assertIn("cannot be told to start in terminal format", self.night("case $* in *-fformat=*) exit 1;; esac"))
        (self.dir / "out/.cobfree/opinions").unlink()
        self.assertIn("agrees on 3", self.night("""case $* in *-fformat=terminal*probe.cob) exit;; *-fformat=terminal*)
            for last; do :; done; grep -v '^[*]' "$last"; exit;; esac"""))

    def test_an_ignored_sigchld_does_no_harm(self):
        self.assertIn("agrees on 2", self.night("", preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)))
