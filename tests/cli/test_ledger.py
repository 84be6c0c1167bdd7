"""The ledger, and the commands that rest on it: nights, `resolve`, `status` and the upload."""
import json
import re
import shlex
import shutil
import time

from harness import FREE, PROJECT, Case

WORDS = "ONE TWO THREE FOUR FIVE SIX SEVEN".split()
BOOK = '000100* A BOOK\n000200 01  A PIC X(3) VALUE "AAA".\n'


def cards(*data):
    lines = ["IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "DATA DIVISION.", "WORKING-STORAGE SECTION.", "01  N PIC 9.", *data,
             "PROCEDURE DIVISION.", *(f"    DISPLAY '{word}'." for word in WORDS)]
    return "".join(f"{n * 100:06} {line}\n" for n, line in enumerate(lines, 1))


class Trees(Case):
    def night(self, *words, **more):
        return self.cobfree("convert", "host", "-o", "out", "--merge", *words, **more).text

    def upload(self, *words, source="out", **more):
        return self.cobfree("convert", source, "-o", "up", "--to", "fixed", "--like", "host", *words, **more).text

    def read(self, name):
        return (self.dir / name).read_bytes().decode("latin-1")

    def edit(self, name, old, new):
        self.assertIn(old, self.read(name))
        self.put(".", {name: self.read(name).replace(old, new).encode("latin-1")})

    def words(self, name="out/P.cbl"):
        return " ".join(re.findall(r"DISPLAY '(\w+)'", self.read(name)))

    def status(self):
        listed = json.loads(self.cobfree("status", "host", "out", "--json", status=(0, 1)).stdout)["members"]
        return {one["path"]: f"{one['host']} {one['tree']}" + " conflict" * one["conflict"] for one in listed}

    def start(self, *words, **files):
        self.put("host", {"P.cbl": cards()} | {name.replace("_", "."): text for name, text in files.items()})
        self.night(*words)

    def conflict(self, name="P.cbl"):
        self.put("host", {name: cards()})
        self.night()
        self.edit(f"out/{name}", "ONE", "TREE")
        self.put("host", {name: cards().replace("ONE", "HOST").replace("SIX", "FAR")})
        return self.night(status=1)


class Stored(Trees):
    def test_an_out_of_release_120_goes_on(self):
        self.run_tool("tar", "-xzf", PROJECT / "tests/released/1.2.0.tar.gz")
        self.assertEqual(self.status(), {"EDITED.cbl": "same changed", "MARKED.cbl": "changed changed conflict",
                                         "lib/OPEN.cbl": "changed changed conflict"})
        self.upload(status=1)
        self.assertEqual(list(self.tree("up")), ["EDITED.cbl", "PLAIN.cbl"])
        self.edit("host/EDITED.cbl", "SIX", "FAR")
        self.assertIn("1 edited and merged, 2 in conflict", self.night(status=1))
        self.edit("out/lib/OPEN.cbl", "TREE", "BOTH")
        self.edit("out/MARKED.cbl", "FOUR", "LATER")
        self.cobfree("resolve", "out", "lib/OPEN.cbl", "MARKED.cbl")
        self.night()
        self.assertEqual([self.words(f"out/{name}.cbl") for name in ("EDITED", "lib/OPEN", "MARKED")],
                         ["TREE TWO THREE FOUR FIVE FAR SEVEN", "BOTH TWO THREE FOUR FIVE FAR SEVEN",
                          "BOTH TWO THREE LATER FIVE FAR SEVEN"])

    def test_a_damaged_ledger_stops_every_command_and_costs_no_edit(self):
        self.conflict()
        whole, before = self.read("out/.cobfree/ledger"), self.tree("out")
        for text, said in (("", "damaged"), (whole[:-30], "damaged"),
                           (whole.replace("member", "<<<<<<< HEAD\nmember"), "damaged"),
                           (whole.replace("P.cbl\t\t", "P.cbl\t.git/config\t"), "damaged"),
                           (whole.replace("ledger 2", "ledger 3"), "later release")):
            self.put("out/.cobfree", {"ledger": text})
            for run in (self.night, self.upload, lambda **more: self.cobfree("resolve", "out", "P.cbl", **more).text,
                        lambda **more: self.cobfree("status", "host", "out", **more).text):
                self.assertRegex(run(status=2), f"ledger.*{said}")
            self.assertEqual(self.tree("out"), before)
        (self.dir / "out/.cobfree/ledger").unlink()
        self.night(status=1)
        self.assertEqual(self.tree("out"), before)

    def test_it_holds_nothing_of_one_machine(self):
        self.put("books", {})
        self.start("--set", f"members.copy_folders={self.dir}/books", "--set", f"compiler.arguments=-I{self.dir}")
        self.assertNotIn(self.dir.name, self.read("out/.cobfree/ledger"))

    def test_a_run_without_merge_keeps_it_in_step(self):
        self.start()
        self.edit("host/P.cbl", "SIX", "MISTAKE")
        self.cobfree("convert", "host", "-o", "out")
        self.edit("host/P.cbl", "MISTAKE", "SIX")
        self.night()
        self.assertEqual((self.words(), self.status()), (" ".join(WORDS), {}))


class Conflicts(Trees):
    def test_the_message_has_the_line_and_a_command_that_works(self):
        name = "it's here/P $1.cbl"
        place, command = re.search(r"(?s)error: (.*?): the host.*`cobfree (.*)`", self.conflict(name)).groups()
        self.assertEqual(place, f"out/{name}:8")
        self.cobfree(*shlex.split(command))
        self.assertEqual(self.words(f"out/{name}"), "TREE TWO THREE FOUR FIVE FAR SEVEN")

    def test_an_edit_beside_a_change_of_the_host_does_not_keep_that_out(self):
        self.conflict()
        self.edit("out/P.cbl", "FIVE", "NEAR")
        self.cobfree("resolve", "out", "P.cbl")
        self.assertEqual(self.words(), "TREE TWO THREE FOUR NEAR FAR SEVEN")

    def test_the_settlement_wins_and_says_so(self):
        self.conflict()
        self.edit("out/P.cbl", "TREE", "ONE")
        self.edit("out/P.cbl", "SIX", "MINE")
        self.assertIn("out/P.cbl:13: note: the host had changed this place too", self.cobfree("resolve", "out", "P.cbl").text)
        self.assertEqual(self.words(), "ONE TWO THREE FOUR FIVE MINE SEVEN")

    def test_two_settlements_must_agree_and_no_night_touches_them(self):
        self.conflict()
        settled = re.sub(r"(?ms)^<{7}.*^>{7}.*?\n", "    DISPLAY 'BOTH'.\n", self.read("out/P.cbl.conflict"))
        self.put("out", {"P.cbl.conflict": settled})
        self.put("host", {"P.cbl": cards()})
        self.night(status=1)
        self.edit("out/P.cbl", "TREE", "OTHER")
        self.assertIn("disagree", self.cobfree("resolve", "out", "P.cbl", status=1).text)
        self.edit("out/P.cbl", "OTHER", "BOTH")
        self.cobfree("resolve", "out", "out/P.cbl.conflict")
        self.assertEqual(self.tree("out"), {"P.cbl": settled.encode()})

    def test_one_that_nobody_has_touched_ends_when_the_host_takes_its_change_back(self):
        self.conflict()
        self.edit("host/P.cbl", "HOST", "ONE")
        self.night()
        self.assertEqual((self.words(), list(self.tree("out"))), ("TREE TWO THREE FOUR FIVE FAR SEVEN", ["P.cbl"]))

    def test_deleted_markers_come_back_and_a_file_in_their_way_stays(self):
        self.conflict()
        marked = self.read("out/P.cbl.conflict")
        (self.dir / "out/P.cbl.conflict").unlink()
        self.night(status=1)
        self.assertEqual(self.read("out/P.cbl.conflict"), marked)
        self.cobfree("resolve", "out", "P.cbl", "--take", "tree")
        self.put("out", {"P.cbl.conflict": "my notes"})
        self.edit("host/P.cbl", "HOST", "AGAIN")
        self.assertIn("in the way", self.night(status=1))
        self.assertEqual(self.read("out/P.cbl.conflict"), "my notes")

    def test_a_binary_file_is_taken_whole(self):
        self.start(logo_bin=b"\0\1\2\3")
        for side, last in (("out", b"\4"), ("host", b"\5")):
            self.put(side, {"logo.bin": b"\0\1\2" + last})
        self.night(status=1)
        self.cobfree("resolve", "out", "logo.bin", "--take", "host")
        self.assertEqual((self.tree("out")["logo.bin"], self.read("out/.cobfree/overwritten/logo.bin")),
                         (b"\0\1\2\5", "\0\1\2\4"))


class Nights(Trees):
    def test_an_edited_output_takes_each_change_of_the_profile(self):
        self.start()
        self.edit("out/P.cbl", "    DISPLAY 'TWO'.", ">>D DISPLAY 'MINE'.")
        mine = cards().replace("     DISPLAY 'TWO'", "D    DISPLAY 'MINE'").encode()
        for words in (["--set", "target.indent=3"], ["--profile", "micro-focus"], ["--set", "target.newline=crlf"],
                      ["--to", "dual"], [], ["--profile", "iso2023"]):
            self.night(*words, *["--profile", "gnucobol"] * ("--profile" not in words))
            self.assertEqual(self.tree("out")["P.cbl"], self.cobfree("convert", "-", *words, stdin=mine).stdout, words)

    def test_an_edited_book_goes_back_to_cards_and_a_new_copy_of_it_gets_an_island(self):
        self.start(BK_cpy=BOOK)
        self.edit("out/BK.cpy", "AAA", "TTT")
        self.edit("out/P.cbl", "PROCEDURE", "COPY BK.\nPROCEDURE")
        self.night("--exclude", "BK.cpy")
        self.assertEqual(self.read("out/BK.cpy"), BOOK.replace("AAA", "TTT"))
        self.run_tool("cobc", "-fsyntax-only", "P.cbl", cwd="out")
        self.assertIn("Nothing is new", self.night("--exclude", "BK.cpy"))

    def test_in_a_file_that_was_skipped_every_byte_counts(self):
        self.start("--exclude", "P.cbl")
        self.edit("out/P.cbl", "ONE", "UNO")
        self.edit("host/P.cbl", "001200", "001250")
        self.assertEqual(self.status(), {"P.cbl": "changed changed"})
        self.night("--exclude", "P.cbl")
        self.assertEqual(self.read("out/P.cbl"), self.read("host/P.cbl").replace("ONE", "UNO"))

    def test_the_tree_follows_the_host_into_another_encoding(self):
        text = cards().replace("SIX", "F\u00dcNF")
        self.start(P_cbl=text.encode("latin-1"))
        self.edit("out/P.cbl", "ONE", "UNO")
        self.put("host", {"P.cbl": text})
        self.night()
        self.assertEqual(self.tree("out")["P.cbl"],
                         self.cobfree("convert", "-", stdin=text.replace("ONE", "UNO").encode()).stdout)

    def test_the_compiler_sees_a_program_whose_book_was_edited(self):
        self.start(BK_cpy=BOOK, Q_cbl=cards("    COPY BK.").replace("'ONE'", "A"))
        self.edit("out/BK.cpy", " A PIC", " B PIC")
        for _ in range(2):
            self.assertRegex(self.night("--compiler", "cobc", status=1), r"out/Q.cbl: error: .*\[does-not-compile\]")

    def test_a_night_names_the_new_warning_and_counts_the_old(self):
        self.start(**{f"A{n}_cbl": cards("    COPY A OF LOST.") for n in range(9)})
        self.put("host", {"Z.cbl": cards("    COPY A OF LOST.")})
        self.assertRegex(self.night(),
                         r"(?s)New: Z.cbl\n.*9 warnings of members that have not.*unknown-library +in host/Z.cbl:\d+\n$")

    def test_another_member_of_the_same_name_waits_until_people_deny_the_move(self):
        self.start()
        (self.dir / "out/P.cbl").unlink()
        self.put("out", {"new/P.cbl": FREE + "GOBACK.\n"})
        self.assertEqual(self.status(), {"P.cbl": "same gone conflict", "new/P.cbl": "same new conflict"})
        self.assertIn("`cobfree resolve out P.cbl --moved-to new/P.cbl`", self.night(status=1))
        self.cobfree("resolve", "out", "P.cbl", "--take", "host")
        self.night()
        self.assertEqual((self.words(), self.status()), (" ".join(WORDS), {"new/P.cbl": "same new"}))

    def test_a_deleted_output_is_named_in_a_quiet_run(self):
        self.start()
        (self.dir / "out/P.cbl").unlink()
        self.assertIn("out/P.cbl was deleted", self.night("-q"))

    def test_the_host_may_follow_a_move(self):
        self.start()
        self.edit("out/P.cbl", "ONE", "TREE")
        self.edit("host/P.cbl", "SIX", "FAR")
        for side in ("out", "host"):
            (self.dir / side / "pay").mkdir()
            shutil.move(self.dir / side / "P.cbl", self.dir / side / "pay")
        self.night("--prune", status=1)
        self.cobfree("resolve", "out", "P.cbl", "--moved-to", "out/pay/P.cbl")
        self.night("--prune")
        self.assertEqual((self.words("out/pay/P.cbl"), self.status()),
                         ("TREE TWO THREE FOUR FIVE FAR SEVEN", {"pay/P.cbl": "same changed"}))

    def test_an_edited_output_follows_a_move_of_the_host_into_a_new_folder(self):
        self.start()
        self.edit("out/P.cbl", "ONE", "TREE")
        (self.dir / "host/pay").mkdir()
        shutil.move(self.dir / "host/P.cbl", self.dir / "host/pay/BILL.cbl")
        self.night()
        self.assertEqual((list(self.tree("out")), self.words("out/pay/BILL.cbl")[:8]), (["pay/BILL.cbl"], "TREE TWO"))

    def test_people_name_a_folder_that_they_have_renamed_and_edited(self):
        self.put("host/old", {"P.cbl": cards(), "Q.cbl": cards("01  M PIC 9.")})
        self.night()
        (self.dir / "out/old").rename(self.dir / "out/new")
        for name in "PQ":
            self.edit(f"out/new/{name}.cbl", "ONE", name)
        self.upload(status=1)
        self.assertEqual(self.tree("up"), {})
        self.cobfree("resolve", "out", "old/", "--moved-to", "new")
        self.upload()
        self.assertEqual([self.words(f"up/old/{name}.cbl")[0] for name in "PQ"], ["P", "Q"])

    def test_the_profile_and_its_settings_last(self):
        self.put(".", {"site.yaml": "version: 1\noverrides:\n  - match: [P.cbl]\n    target: {indent: 2}\n"})
        self.start("--profile", "site.yaml", "--set", "target.newline=crlf")
        (self.dir / "site.yaml").unlink()
        before = self.tree("out")
        self.assertNotIn("has changed", self.night())
        self.assertEqual(self.tree("out"), before)
        self.assertIn("The profile has changed", self.night("--profile", "gnucobol"))
        self.assertIn("\nPROGRAM-ID. P.\n", self.read("out/P.cbl"))

    def test_an_upload_comes_back_beside_a_change_of_the_host(self):
        self.start()
        line = "    DISPLAY 'LONG'" + " N" * 40 + "."
        self.edit("out/P.cbl", "    DISPLAY 'ONE'.", line)
        self.edit("out/P.cbl", "THREE", "TRIED")
        self.upload("--stamp", "CR1")
        self.put("host", self.tree("up"))
        self.edit("out/P.cbl", "TRIED", "THREE")
        self.edit("host/P.cbl", "SIX", "FAR")
        self.night()
        self.assertEqual(self.words(), "LONG TWO THREE FOUR FIVE FAR SEVEN")
        self.assertIn(line + " *> [id73:CR1]\n", self.read("out/P.cbl"))

    def test_a_copy_that_was_sent_as_a_new_member_is_no_move(self):
        self.start()
        self.put("out", {"Q.cbl": self.read("out/P.cbl")})
        self.upload()
        (self.dir / "out/P.cbl").unlink()
        self.night()
        self.assertEqual(self.read("out/P.cbl"), self.read("out/Q.cbl"))

    def test_an_upload_that_the_host_has_only_in_part_is_a_conflict(self):
        self.start()
        for old, new in (("ONE", "UNO"), ("FOUR", "VIER")):
            self.edit("out/P.cbl", old, new)
        self.upload()
        self.edit("host/P.cbl", "ONE", "UNO")
        self.edit("out/P.cbl", "UNO", "ONE")
        self.night(status=1)
        self.assertEqual(self.words(), "ONE TWO THREE VIER FIVE SIX SEVEN")

    def test_an_upload_has_no_backups_no_long_names_and_the_line_ends_of_the_host(self):
        self.start(run_jcl="//A JOB\n//B EXEC PGM=P\n")
        self.put("out", {"P.cbl~": self.read("out/P.cbl"), "print-report.cbl": FREE + "GOBACK.\n",
                         "run.jcl": "//A JOB\r\n//B EXEC PGM=Q\r\n"})
        self.assertIn("print-report.cbl: error", self.upload("--profile", "ibm", "--changed-only", status=1))
        self.assertEqual(self.tree("up"), {"run.jcl": b"//A JOB\n//B EXEC PGM=Q\n"})

    def test_a_tree_that_has_lost_its_ledger_sends_nothing(self):
        self.start()
        (self.dir / "out/.cobfree/ledger").unlink()
        self.assertIn("has lost its ledger", self.upload(status=2))

    def test_status_goes_by_what_members_say_and_writes_nothing(self):
        self.start(Q_cbl=cards(), run_jcl="//A JOB\n")
        self.edit("host/P.cbl", "00 ", "50 ")
        self.edit("out/P.cbl", "    DISPLAY", "        DISPLAY")
        self.assertIn("in step", self.cobfree("status", "host", "out").text)
        (self.dir / "host/Q.cbl").unlink()
        self.edit("out/run.jcl", "A", "B")
        state = self.tree("out/.cobfree")
        self.assertEqual(self.status(), {"Q.cbl": "gone same", "run.jcl": "same changed"})
        self.assertEqual(self.tree("out/.cobfree"), state)


class Uploads(Trees):
    def test_it_holds_only_what_is_safe_to_send(self):
        self.start(Q_cbl=cards(), R_cbl=cards(), run_jcl="//A JOB\n")
        self.edit("out/run.jcl", "JOB", "JOB 1")
        self.edit("out/P.cbl", "ONE", "UNO")
        self.put("out", {".gitignore": "*.o\n"})
        self.assertIn("To send: P.cbl, run.jcl\n", self.upload())
        self.edit("host/run.jcl", "A", "B")
        (self.dir / "host/Q.cbl").unlink()
        self.edit("out/R.cbl", "PROCEDURE", "<<<<<<< HEAD\nPROCEDURE")
        self.upload(status=1)
        self.assertEqual(list(self.tree("up")), ["P.cbl"])

    def test_a_second_upload_before_the_night_sends_nothing(self):
        self.start()
        self.edit("out/P.cbl", "ONE", "UNO")
        self.upload()
        shutil.copy(self.dir / "up/P.cbl", self.dir / "host")
        self.assertIn("0 to send", self.upload("--changed-only"))
        self.assertEqual(self.tree("up"), {})

    def test_a_folder_of_the_tree_is_guarded_too(self):
        self.conflict("lib/P.cbl")
        for host in ("host", "host/lib"):
            self.cobfree("convert", "out/lib", "-o", "up", "--to", "fixed", "--like", host, status=1)
            self.assertEqual(self.tree("up"), {})

    def test_a_book_that_only_its_caller_shows_to_be_cobol_stays_cobol(self):
        values = "".join(f"{n * 100:06}     '{letter}'\n" for n, letter in enumerate("ABCDEF", 1))
        caller = cards("01  L PIC X.", "    88  KNOWN VALUE", "    COPY VALS.", "    'Z'.")
        self.put("host", {"P.cbl": caller, "lib/VALS": values})
        self.night("--profile", "ibm")
        upload = ("convert", "out/lib", "-o", "up", "--to", "fixed", "--like", "host/lib")
        self.assertIn("0 to send", self.cobfree(*upload).text)
        self.edit("out/lib/VALS", "     'A'", "'A'".rjust(12))
        self.assertEqual(self.status(), {})
        self.edit("out/lib/VALS", "'B'", "'X'")
        self.cobfree(*upload, "--stamp", "CR1")
        self.assertEqual(self.read("up/VALS"), values.replace("'B'", "'X'".ljust(61) + "CR1"))
        self.put("host/lib", self.tree("up"))
        self.night()
        self.assertIn("[id73:CR1]", self.read("out/lib/VALS"))
        self.assertEqual(self.status(), {})
        # Line by line, these two edits of one entry would merge.
        self.edit("out/lib/VALS", "'C'", "'V'")
        self.edit("host/lib/VALS", "'F'", "'Y'")
        self.assertIn("[merge-conflict]", self.night(status=1))
        self.cobfree("resolve", "out", "lib/VALS", "--take", "host")
        self.assertEqual(re.findall(r"'(.)'", self.read("out/lib/VALS")), list("AXCDEY"))

    def test_both_trees_are_read_as_the_night_read_and_wrote_them(self):
        text = cards().replace("     DISPLAY 'TWO", "D    DISPLAY 'TWO").replace("ONE", "H\u00d6CH")
        records = "".join((line.ljust(72) + "AM0412" * ("SIX" in line)).ljust(80) for line in text.splitlines())
        self.put("host", {"P.cbl": records.encode("cp273")})
        self.put(".", {"site.yaml": "extends: iso2023\nsource: {encoding: ibm-273}\namendments: {style: drop}\n"})
        self.night("--profile", "site.yaml")
        self.edit("out/P.cbl", "FOUR", "V\u00c4ER")
        self.put("host", {"P.cbl": records.replace("SEVEN", "\u00dcBERS").encode("cp273")})
        self.night("--profile", "site.yaml")
        self.upload("--profile", "ibm")
        self.assertEqual(self.tree("up")["P.cbl"].decode("cp273"),
                         records.replace("SEVEN", "\u00dcBERS").replace("FOUR", "V\u00c4ER"))

    def test_dual_form_gives_the_same_cards_as_free_form(self):
        host = cards().replace("000700 ", "000650* A REMARK\n000700D").replace("000900", "AM0412")
        for form in ("free", "dual"):
            shutil.rmtree(self.dir / "out", ignore_errors=True)
            self.put("host", {"P.cbl": host})
            self.night("--set", f"target.form={form}")
            edits = {"A REMARK": "A WORD", "'ONE'": "'UNO'", "'THREE'": "'DREI '", "'FIVE'": "'CINQ'"}
            wanted = host
            for old, new in edits.items():
                self.edit("out/P.cbl", old, new)
                wanted = wanted.replace(old, new)
            self.upload()
            self.assertEqual(self.read("up/P.cbl"), wanted.replace("000650", "000660").replace("000700", "000720"), form)

    def test_a_card_that_was_typed_among_cards_gets_a_number(self):
        self.start("--set", "target.exec_blocks=fixed", Q_cbl=cards("    EXEC SQL INCLUDE SQLCA END-EXEC."))
        self.edit("out/Q.cbl", "000900", "           DISPLAY 'NEW'.\n000900")
        self.upload()
        self.assertIn("\n000850     DISPLAY 'NEW'.\n000900", self.read("up/Q.cbl"))

    def test_an_edited_card_is_indented_like_its_neighbours_whatever_layout_the_tree_has(self):
        data = ["01  R.", "  03  A PIC X.", "  03  B PIC X."]
        code = ["MAIN.", "        IF A = B", "          DISPLAY 1", "        END-IF", "        DISPLAY 0", "        DISPLAY 3."]
        lines = ["PROGRAM-ID. P.", "DATA DIVISION.", "WORKING-STORAGE SECTION.", *data, "PROCEDURE DIVISION.", *code]
        host = "".join(f"       {line}\n" for line in lines).replace("MAIN.", "MAIN.\n      * WHY")
        for form in ("free", "dual"):
            shutil.rmtree(self.dir / "out", ignore_errors=True)
            self.put("host", {"P.cbl": host})
            self.night("--profile", "modern", "--set", f"target.form={form}")
            lead = "\n" + re.search(r"( *)display 1", self.read("out/P.cbl"))[1]
            self.edit("out/P.cbl", "display 1", lead.join(["display 1", "if N = 2", "    display 2", "end-if"]))
            self.edit("out/P.cbl", "display 3", "display 4")
            self.edit("out/P.cbl", "03  B", "03  C")
            self.edit("out/P.cbl", "WHY", "HOW")
            self.upload()
            added = ("\n" + " " * 17).join(["DISPLAY 1", "IF N = 2", "    DISPLAY 2", "END-IF"])
            wanted = host.replace("DISPLAY 1", added).replace("DISPLAY 3", "DISPLAY 4").replace("03  B", "03  C")
            self.assertEqual(self.read("up/P.cbl"), wanted.replace("WHY", "HOW"), form)

    def test_the_rest_of_a_comment_entry_stays_a_comment_without_its_header(self):
        entry = "000210 AUTHOR. THE TEAM.\n000220*    A REMARK\n000230\n000240     AND ITS FRIENDS\n"
        self.start(Q_cbl=cards().replace("000300", entry + "000300"))
        self.edit("out/Q.cbl", "*> AUTHOR. THE TEAM.\n", "")
        self.upload()
        self.assertEqual(self.read("up/Q.cbl"),
                         cards().replace("000300", "000220*    A REMARK\n000230\n000260*     AND ITS FRIENDS\n000300"))

    def test_a_stamp_goes_where_the_member_has_its_ids(self):
        tagged = cards().replace("000700", "AM0412").replace("000900", "AM0413")
        self.start(P_cbl=tagged)
        self.edit("out/P.cbl", "ONE", "UNO")
        self.put("out", {"NEW.cpy": FREE + "*> WHY\n01  Z PIC X.\n"})
        self.upload("--stamp", "CR77")
        self.assertEqual([card[72:] for card in self.read("up/NEW.cpy").splitlines()], ["CR77"] * 2)
        self.assertEqual(self.read("up/P.cbl"), tagged.replace("AM0412", "CR77  ").replace("ONE", "UNO"))
        self.upload("--stamp", "CR-12345")
        self.assertRegex(self.read("up/P.cbl"), r"\nAM0412     DISPLAY 'UNO'\. {47}CR-12345\n")
        self.assertIn("--stamp takes", self.upload("--stamp", "TOO LONG AND WIDE", status=2))

    def test_a_stamp_stays_out_of_the_code_of_a_caller_with_a_wide_margin(self):
        self.start(Q_cbl=cards("    COPY BK.", "01  WIDE PIC X(9)" + " " * 40 + "VALUE SPACES."), BK_cpy=BOOK)
        self.edit("out/BK.cpy", "AAA", "BBB")
        self.assertIn("has no columns for the ID", self.upload("--stamp", "CR-2041", status=1))
        self.upload("--stamp", "CR1")
        self.assertEqual(self.read("up/BK.cpy"), BOOK.replace("000200", "CR1   ").replace("AAA", "BBB"))

    def test_on_ibm_i_a_new_line_gets_the_date(self):
        self.start(P_cbl="".join(f"{card[:6]}190304      {card[6:]}\n" for card in cards().splitlines()))
        self.edit("out/P.cbl", "'SIX'.", "'SIX'.\n    DISPLAY 'NEW'.")
        self.upload("--stamp", "CR77")
        self.assertRegex(self.read("up/P.cbl"), rf"\n001250{time.strftime('%y%m%d')} {{11}}DISPLAY 'NEW'\. {{47}}CR77\n")

    def test_no_new_line_has_a_tab_or_passes_the_card_whatever_the_form(self):
        self.start(P_cbl=FREE + "PROCEDURE DIVISION.\n    GOBACK.\n")
        self.edit("out/P.cbl", "    GOBACK", "\tCONTINUE\n    GOBACK")
        self.upload("--profile", "ibm")
        self.assertIn("\n        CONTINUE\n", self.read("up/P.cbl"))
        self.edit("out/P.cbl", "CONTINUE", "DISPLAY" + " 1" * 40)
        self.assertIn("out/P.cbl:3:", self.upload("--profile", "ibm", status=1))

    def test_a_book_that_both_forms_copy_stays_right_for_both(self):
        caller = FREE + "".join(line[7:] + "\n" for line in cards("COPY BK.").splitlines())
        self.start(BK_cpy="       01  A PIC X.\n", Q_cbl=caller, R_cbl=cards("    COPY BK."))
        self.edit("out/BK.cpy", "PIC X.", "PIC X.\n*> WHY\n01  B PIC 9.")
        self.upload("--stamp", "CR77")
        self.assertEqual(self.read("up/BK.cpy").count("CR77"), 2)
        self.run_tool("cobc", "-fsyntax-only", "Q.cbl", "R.cbl", cwd="up")

    def test_a_program_is_not_sent_without_its_new_book(self):
        self.start()
        self.put("out", {"NEW.cpy": FREE + f"01 Z PIC X(200) VALUE '{'Z' * 170}'.\n"})
        self.edit("out/P.cbl", "PROCEDURE", "COPY NEW.\nPROCEDURE")
        self.assertIn("NEW is new, and cannot be sent", self.upload("--profile", "ibm", status=1))
        self.assertEqual(self.tree("up"), {})
