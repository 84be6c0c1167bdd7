"""The overview and the members' pages."""
from browser import Pages
from harness import BROKEN, SAMPLES, as_cards, program

MARKUP = "</pre></script><img src=x onerror=alert(1)>"
ODD_NAME = "<img src=y onerror=alert(2)>&amp;.cbl"
DEEP = "/".join(["a-folder-with-a-long-name"] * 6) + "/LONG.cbl"


class Report(Pages):
    def setUp(self):
        super().setUp()
        self.put("src", self.tree(SAMPLES) | {"Z.cbl": BROKEN, ODD_NAME: program(f"           DISPLAY '{MARKUP}'.\n")})
        self.cobfree("convert", "src", "-o", "out", "--report", "review", status=1)
        self.browser.get((self.dir / "review/index.html").as_uri())

    def open_member(self, words):
        self.all("#search")[0].send_keys(words)
        link, = self.all("#members .path a")
        link.click()

    def test_what_needs_a_look_comes_first_and_columns_sort(self):
        self.assertEqual(self.texts("#members .path")[0], "Z.cbl")
        self.all("#columns button")[2].click()
        self.assertEqual(self.texts("#members .path")[0], "programs/BILLING.cbl")

    def test_search_open_step_and_unfold(self):
        self.open_member("billing.cbl")
        self.assertIn("literal joined", self.texts(".rule"))
        self.assertEqual(self.all("#L12"), [])
        self.all(".fold")[0].click()
        self.assertEqual(self.texts("#L12"), ["12"])
        self.all("body")[0].send_keys("nnp")
        self.assertEqual(self.texts(".current .rule"), ["comment entry"])
        self.all("body")[0].send_keys("u")
        self.assertEqual(self.all(".fold"), [])

    def test_links_lead_to_their_lines(self):
        self.all("#members a.badge")[0].click()
        self.assertIn("DISPLAY 'OPEN", self.texts(".current")[0])
        self.assertIn("neither closed nor continued", self.texts(".current + .notice")[0])
        self.browser.back()
        self.open_member("billing.cbl")
        self.browser.get(self.browser.current_url + "#R12")
        self.browser.refresh()
        self.assertIn("WORKING-STORAGE", self.texts(".current")[0])

    def test_the_overview_leads_with_decisions(self):
        self.assertEqual(self.texts("#codes td:first-child")[0], "unclosed-literal")
        self.assertIn("1 member only moved left", self.texts("#shifted")[0])
        self.assertNotIn("jcl/BILLRUN.jcl", self.texts("#members .path"))
        self.all("#skipped")[0].click()
        self.assertIn("jcl/BILLRUN.jcl", self.texts("#members .path"))

    def test_a_member_that_only_moved_has_nothing_to_look_at_and_shows_its_reading(self):
        self.open_member("onerror")
        self.assertEqual(self.texts("#position"), ["0 places to look at"])
        self.assertIn("Read as fixed form to column 72", self.texts("#reading")[0])

    def test_changes_that_are_alike_show_once(self):
        self.put("many", {f"M{n}.cbl": program("           DISPLAY 1.\n" * (n % 3) + "           COPY GONE.\n")
                          for n in range(500)})
        self.put("many", {ODD_NAME: program(f"           COPY '{MARKUP}'.\n")})
        self.cobfree("convert", "many", "--report", "all")
        self.browser.get((self.dir / "all/index.html").as_uri())
        self.all("#shifted a")[0].click()
        self.wait_for_review()
        self.assertEqual((self.texts("#title"), self.texts(".group strong")), (["island"], ["500 times in 500 members", "Once"]))
        self.assertIn(MARKUP, self.texts(".group pre")[-1])
        self.assertEqual(self.all("img"), [])
        self.all(".group button")[0].click()
        self.assertEqual(len(self.all(".group a")), 501)
        self.all("#search")[0].send_keys("onerror")
        self.assertEqual(self.texts("#count"), ["1 place, 1 entry"])
        self.all(".group a")[0].click()
        self.assertIn("COPY", self.texts(".current")[0])

    def test_a_member_that_was_not_written_is_not_shown_as_converted(self):
        self.put("out", {"programs/BILLING.cbl": "mine"})
        self.cobfree("convert", "src", "-o", "out", "--report", "review", status=1)
        self.browser.refresh()
        self.assertIn("1\nnot written", self.texts(".tile"))
        self.open_member("billing.cbl")
        self.assertEqual(self.texts("#status"), ["not written: the output is not this text"])
        self.assertIn("was edited after cobfree wrote it", self.texts(".output")[0])

    def test_markup_is_shown_as_text(self):
        self.assertIn(ODD_NAME, self.texts("#members .path"))
        self.assertEqual(self.all("img"), [])
        self.open_member("onerror")
        self.all("#unfold")[0].click()
        self.assertEqual(self.texts("h1"), [ODD_NAME])
        self.assertEqual(self.texts("#diff")[0].count(MARKUP), 2)
        self.assertEqual(self.all("img"), [])

    def test_back_and_reload_keep_the_search_and_the_order(self):
        self.all("#columns button")[2].click()
        self.all("#search")[0].send_keys("programs")
        shown = self.texts("#members .path")
        self.all("#members .path a")[0].click()
        for step in (self.browser.back, self.browser.refresh):
            step()
            self.assertEqual((self.texts("#members .path"), len(shown)), (shown, 2))

    def test_a_box_that_was_ticked_for_the_user_hides_nothing_from_a_search_or_a_tile(self):
        self.put("src", {"NEW.cbl": program()})
        self.cobfree("convert", "src", "-o", "out", "--report", "review", status=1)
        self.visit("review/index.html")
        self.assertEqual(self.texts("#members .path"), ["NEW.cbl"])
        self.all("#search")[0].send_keys("rating")
        self.assertEqual(self.texts("#members .path"), ["programs/RATING.cbl"])
        self.all(".tile.refused")[0].click()
        self.assertEqual(self.texts("#members .path"), ["Z.cbl"])

    def test_a_narrow_window_and_a_link_into_a_long_member(self):
        self.put("long", {DEEP: program("      D    DISPLAY 1.\n" * 300 + "           MOVE 1 2 TO TO.\n"
                                        + "      D    DISPLAY 2.\n" * 300)})
        self.cobfree("convert", "long", "--report", "narrow")
        self.browser.set_window_size(1024, 768)
        self.visit("narrow/index.html")
        self.assertLess(self.all("#members .path a")[0].size["height"], 25)
        self.all("#members a.badge")[0].click()
        for _ in range(2):
            self.until(lambda: self.browser.execute_script("""
                const box = document.getElementById("L304").getBoundingClientRect();
                return document.readyState === "complete" && document.elementFromPoint(box.x + 5, box.y + 5)?.id === "L304";"""))
            self.browser.refresh()
        self.assertEqual(self.all(".row code")[0].value_of_css_property("font-size"), "13px")
        self.assertTrue(self.browser.execute_script("return document.body.scrollWidth <= innerWidth"))
        self.assertNotIn("`", self.texts("#diff")[0])
        self.assertIn("2", self.texts(".notice code"))

    def test_a_path_and_a_line_in_a_message_are_links(self):
        self.put("two", {"a/BAD.cbl": BROKEN + "           EXEC SQL INCLUDE B END-EXEC.\n", "B.cpy": "000100 01 A PIC X.\n",
                         "IF.cbl": program("           IF A\n               DISPLAY 1.\n               DISPLAY 2.\n")})
        self.cobfree("convert", "two", "--report", "links", "--set=target.exec_blocks=free", status=1)
        self.visit("links/index.html#show=B.cpy")
        self.until(lambda: self.texts("h1") == ["B.cpy"])
        self.all(".notice a")[0].click()
        self.until(lambda: self.texts("h1") == ["a/BAD.cbl"])
        self.visit("links/index.html#show=IF.cbl")
        self.until(lambda: self.texts(".notice a") == ["line 4", "line 5"])

    def test_a_path_with_parentheses_and_blanks_is_a_link(self):
        self.put("two", {"old (2)/BAD(1).cbl": BROKEN + "           EXEC SQL INCLUDE B END-EXEC.\n", "BAD(1).cbl": program(),
                         "B.cpy": "000100 01 A PIC X.\n"})
        self.cobfree("convert", "two", "--report", "links", "--set=target.exec_blocks=free", status=1)
        self.visit("links/index.html#show=B.cpy")
        self.until(lambda: self.texts("h1") == ["B.cpy"])
        self.all(".notice a")[0].click()
        self.until(lambda: self.texts("h1") == ["old (2)/BAD(1).cbl"])

    def test_a_narrow_window_shows_the_result_of_each_line(self):
        self.put("dual", {"P.cbl": program("000400     DISPLAY 1.\n000500     EXEC SQL COMMIT END-EXEC.\n"
                                           "000600     CONTINUE.\n000700     CONTINUE.\n000800     GOBACK.\n")})
        self.cobfree("convert", "dual", "--report", "narrow")
        self.browser.set_window_size(1366, 768)
        self.visit("narrow/index.html#show=P.cbl")
        self.until(lambda: self.all("#unfold"))
        self.press("u")
        self.assertEqual([text.strip() for text in self.texts(".row code") if "DISPLAY" in text or "PROGRAM" in text],
                         ["PROGRAM-ID. P.", "000400 DISPLAY 1.", "DISPLAY 1."])

    def test_the_keys_go_on_from_the_line_of_a_link(self):
        self.put("long", {"P.cbl": program(("      D    DISPLAY 1.\n" + "           DISPLAY 2.\n" * 19) * 30)})
        self.cobfree("convert", "long", "--report", "long-report")
        self.visit("long-report/index.html#show=P.cbl&line=410")
        self.until(lambda: self.texts(".current .line-number")[:1] == ["410"])
        for key, line in (("n", "424"), ("u", "424"), ("p", "404"), ("u", "404")):
            self.press(key)
            self.assertEqual((self.texts(".current .line-number")[0], self.is_in_sight(".current")), (line, True))


class Merges(Pages):
    def night(self, status):
        self.cobfree("convert", "host", "-o", "free", "--merge", "--report", "review", status=status)

    def test_each_state_both_sides_of_a_conflict_and_what_came_in(self):
        text = program("".join(f"           DISPLAY '{word}'.\n" for word in ("ONE", "TWO", "THREE", "FOUR")))
        files = {f"{name}.cbl": text for name in ("KEPT", "MERGED", "BOTH")} | {"JOB.jcl": "//JOB ONE\n//*\n//*\n// FOUR\n"}
        self.put("host", files)
        self.night(0)
        self.put("free", {name: data.replace(b"ONE", b"TREE") for name, data in self.tree("free").items()})
        self.put("host", {"MERGED.cbl": text.replace("FOUR", "FAR"), "BOTH.cbl": text.replace("ONE", MARKUP[:30]),
                          "JOB.jcl": files["JOB.jcl"].replace("ONE", "HOST")})
        self.night(1)
        for name, status, words in (("KEPT", "edited, and kept", "nothing to add"),
                                    ("MERGED", "edited, and merged", "+    DISPLAY 'FAR'"),
                                    ("BOTH", "in conflict", f"'TREE'.\nThe host\n    DISPLAY '{MARKUP[:30]}")):
            self.visit(f"review/index.html#show={name}.cbl")
            self.until(lambda: self.texts("#status") == [status + ": the output is not this text"])
            self.assertIn(words, self.texts(".output")[0])
        self.visit("review/index.html#status=conflict&search=job")
        self.all("#members .path a")[0].click()
        self.assertIn("//JOB TREE\nThe host\n//JOB HOST", self.texts("#JOB\\.jcl")[0])
        self.visit("review/changes.html")
        self.assertEqual(len(self.all(".group .sides")), 2)
        self.assertEqual(self.all("img"), [])
        self.visit("review/sheet.html")
        self.assertIn("2 members have an open conflict", self.texts("#verdict")[0])
        self.assertIn("0 converted and verified, 0 unchanged, 0 skipped, 0 refused, 1 edited and kept, 1 edited and merged, "
                      "2 in conflict", self.texts("body")[0])

    def test_an_open_conflict_has_the_sides_of_today_and_is_no_news(self):
        files = {"P.cbl": program(), "JOB.jcl": as_cards("//JOB HI\n//STEP\n")}
        self.put("host", files)
        self.night(0)
        self.put("free", {"P.cbl": self.tree("free")["P.cbl"].replace(b"HI", b"TREE"),
                          "JOB.jcl": as_cards("//JOB TREE\n//STEP\n")})
        for word in ("MONDAY", "TUESDAY", "TUESDAY"):
            self.put("host", {"P.cbl": program().replace("HI", word), "JOB.jcl": as_cards(f"//JOB {word}\n//STEP\n")})
            self.night(1)
        self.assertEqual(self.report()["since_last_run"]["changed"], [])
        self.visit("review/merges.html")
        self.assertEqual([text.strip() for text in self.texts(".sides pre")],
                         ["//JOB TREE", "//JOB TUESDAY", "DISPLAY 'TREE'.", "DISPLAY 'TUESDAY'."])

    def test_a_link_to_a_moved_output_leads_to_its_member(self):
        self.put("host", {"P.cbl": program()})
        self.night(0)
        self.put("free", {"moved/Q.cbl": self.tree("free")["P.cbl"]})
        (self.dir / "free/P.cbl").unlink()
        self.night(0)
        self.put("free", {"moved/Q.cbl": self.tree("free")["moved/Q.cbl"].replace(b"HI", b"TREE")})
        self.put("host", {"P.cbl": program().replace("HI", "HOST")})
        self.night(1)
        self.visit("review/changes.html")
        self.all(".group .notice a")[0].click()
        self.until(lambda: self.texts("h1, .file .path") == ["Conflicts and merges", "P.cbl"])

    def test_an_upload_shows_what_changes_on_the_host(self):
        self.put("host", {"P.cbl": program("AM0001     DISPLAY 1.\n           DISPLAY 2.\n"), "SAME.cbl": program()})
        self.night(0)
        self.put("free", {"P.cbl": self.tree("free")["P.cbl"].replace(b"    DISPLAY 2.\n", b"")})
        self.cobfree("convert", "free", "-o", "up", "--like", "host", "--changed-only", "--report", "sending")
        self.visit("sending/index.html")
        self.assertEqual(self.texts(".tile, #members .path"), ["1\nto send", "1\nas on the host", "0\nrefused", "P.cbl"])
        self.all("#members .path a")[0].click()
        self.assertEqual((self.texts("#position"), self.texts(".changed code")[0].strip()),
                         (["1 place to look at"], "DISPLAY 2."))
        self.visit("sending/changes.html")
        self.assertEqual([text.strip() for text in self.texts(".sides pre")], ["DISPLAY 2.", "(no lines)"])
