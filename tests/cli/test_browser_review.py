"""The page on which reviewers approve and object."""
import base64
import datetime
import shutil

from browser import GECKODRIVER, Pages
from harness import program
from selenium.webdriver import ActionChains, Keys


class Approving(Pages):
    NAME = "<img src=z onerror=alert(3)> 100%"

    def member(self, number, text="TRACE"):
        return program(f"AM{number:04}     DISPLAY 'A'.\n      D    DISPLAY '{text}'.\n           EXEC SQL COMMIT END-EXEC.\n")

    def night(self, *words, **more):
        self.cobfree("convert", "src", "-o", "out", "--report", "review", "--set=target.exec_blocks=free", *words, **more)
        return self.report()["summary"]["unapproved"]

    def open_review(self, fragment=""):
        self.visit("review/changes.html" + fragment)

    def sign(self, name="First"):
        self.all("#name")[0].clear()
        self.all("#name")[0].send_keys(name, Keys.ENTER)

    def confirm(self, *words):
        for word in words:
            self.assertIn(word, self.texts("#question")[0])
        self.all("#confirm")[0].click()

    def setUp(self):
        super().setUp()
        self.put("src", {f"{folder}/P{n}.cbl": self.member(n) for folder in ("claims", "pay 100%") for n in range(2)})
        self.assertEqual(self.night(), 12)
        self.open_review()

    def test_approve_reload_save_and_see_the_next_night(self):
        self.press("a")
        self.assertEqual(self.texts("#left"), ["12 of 12 left"])  # Nobody has given a name.
        self.all("#name")[0].send_keys(self.NAME, Keys.ENTER)
        self.press("aaz")
        self.assertEqual((self.texts("#left"), self.texts("#title")), (["8 of 12 left"], ["amendment-id"]))
        self.open_review()
        self.assertEqual(self.texts("#left"), ["8 of 12 left"])
        self.press("aaa")
        self.assertEqual(self.texts("#left, #known"), ["Nothing left to decide", "The run knew approvals for 0 of 12."])
        self.save()
        self.assertEqual(self.night("--approvals", "saved", "--require-approval"), 0)

        self.put("src", {"claims/P1.cbl": "      * MOVES THE LINES\n" + self.member(1, "OTHER")})
        self.assertEqual(self.night("--approvals", "saved", "--require-approval", status=1), 1)
        self.browser.get((self.dir / "review/index.html").as_uri())
        self.assertEqual(self.texts("#members .path"), ["claims/P1.cbl"])
        self.assertIn(f"{self.NAME}: 11 approvals", self.texts("#review")[0])
        self.all("#members .path a")[0].click()
        self.assertEqual((self.texts("#approval"), self.texts(".about .badge")),
                         (["1 of 3 not approved"], ["approved", "to approve"]))
        self.open_review()
        self.assertEqual((self.texts("#left"), self.texts("#title")), (["1 of 12 left"], ["debugging"]))
        self.all("#approved")[0].click()
        self.assertIn(f"approved by {self.NAME} on 20", self.texts("#groups")[0])
        self.browser.get((self.dir / "review/sheet.html").as_uri())
        self.assertIn(f"{self.NAME}: 11 approvals", self.texts("#reviewers")[0])
        self.assertEqual(self.all("img"), [])
        pdf = base64.b64decode(self.browser.print_page())
        if not GECKODRIVER:
            self.assertIn(b"/Count 1\n", pdf)
        self.assertIn(f"Source: src. Date of the run: {datetime.date.today()}", self.texts("#run")[0])
        self.assertEqual(self.texts(".signing span"), ["Name", "Date", "Signature"])

    def test_two_reviewers_split_the_work_and_their_files_add_up(self):
        self.open_review("#kind=rule+debugging")
        self.all("#name")[0].send_keys("First", Keys.ENTER)
        self.all("#standing")[0].click()
        self.confirm("4 items in 4 members now")
        self.all("#folder")[0].send_keys("pay", Keys.ENTER)
        self.assertEqual(self.texts("#left"), ["4 of 6 left"])
        self.button("approve this").click()
        self.press("r")
        self.confirm("the whole rule precompiler in pay", "1 item in 1 member")
        self.press("aa")
        self.assertEqual(self.texts("#left"), ["Nothing left to decide"])
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 4)
        self.cobfree("approve", "review", "saved/second.txt", "--by", "Second", "--member", "claims")
        self.assertEqual(self.night("--approvals", "saved", "--require-approval"), 0)

    def test_a_reload_and_back_keep_the_view_and_show_what_is_not_saved(self):
        self.sign()
        self.all("#folder")[0].send_keys("claims/P1.cbl", Keys.ENTER)
        self.browser.refresh()
        self.wait_for_review()
        self.sign()
        self.assertEqual(self.texts(".approve")[0], "Approve (a)")
        self.press("a")
        self.open_review("#kind=rule+amendment-id")
        self.assertEqual((self.texts("#left"), self.texts("#saved")),
                         (["11 of 12 left"], ["Only in this browser: 1 decision, not saved as a file yet."]))
        self.press("n")
        entry = self.texts(".group.current")
        self.all(".group.current a")[0].click()
        self.until(lambda: self.all("#diff"))
        self.browser.back()
        self.wait_for_review()
        self.assertEqual(self.texts(".group.current"), entry)
        self.assertNotEqual(entry, self.texts(".group")[:1])
        self.save()
        self.open_review("#in=nowhere")
        self.assertEqual(self.texts("#saved, #title"), ["Only in this browser: 1 decision, saved. Give the file to the next run.",
                                                        "No member with changes has such a path."])
        self.press("z")
        self.assertIn("a saved file has", self.texts("#said")[0])

    def test_a_double_click_approves_one_entry_and_a_bulk_action_can_be_cancelled(self):
        self.sign()
        self.assertEqual(self.texts(".approve")[0], "Approve all 4 (a)")
        ActionChains(self.browser).double_click(self.all(".approve")[0]).perform()
        self.press("r")
        self.all("#cancel")[0].click()
        self.assertEqual(self.texts("#left"), ["8 of 12 left"])

    def test_another_portfolio_inherits_nothing(self):
        self.open_review("#kind=rule+debugging")
        self.sign()
        self.all("#standing")[0].click()
        self.confirm()
        self.until(lambda: self.texts("#left") == ["8 of 12 left"])
        shutil.copytree(self.dir / "src", self.dir / "other")
        self.cobfree("convert", "other", "--report", "review", "--set=target.exec_blocks=free")
        self.open_review()
        self.assertEqual((self.texts("#left"), self.texts("#saved")), (["12 of 12 left"], [""]))

    def test_two_tabs_save_one_whole_file(self):
        first = self.browser.current_window_handle
        self.sign()
        self.browser.switch_to.new_window("tab")
        self.open_review("#kind=rule+debugging")
        self.sign()
        self.press("a")
        self.open_review()
        self.browser.close()
        self.browser.switch_to.window(first)
        self.press("a")
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 4)

    def test_undo_leaves_an_earlier_night_alone_and_says_what_it_does(self):
        self.sign()
        self.press("aaz")
        self.assertEqual(self.texts("#said"), ["Took back the decision on 2 items in 2 members."])
        self.open_review()
        self.put("src", {"claims/P1.cbl": self.member(1, "OTHER")})
        self.night()
        self.open_review()
        self.press("z")
        self.assertEqual(self.texts("#left"), ["9 of 12 left"])
        self.assertIn("earlier run", self.texts("#said")[0])

    def test_an_objection_to_one_place_of_an_approved_entry_and_its_withdrawal(self):
        reason = "<img src=r onerror=alert(4)> is wrong"
        self.sign()
        self.press("aaaa")
        self.open_review("#kind=rule+debugging&approved=1")
        self.sign()
        self.button("object").click()
        self.all("#reason")[0].send_keys(reason, Keys.ENTER)
        self.assertEqual(self.texts("#left"), ["Nothing left to decide, 1 with an objection"])
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 1)
        for page in ("index.html", "sheet.html", "index.html#show=claims/P0.cbl", "changes.html"):
            self.visit("review/" + page)
            self.until(lambda: self.browser.execute_script("return document.body?.innerText.includes(arguments[0])", reason))
            self.assertEqual(self.all("img"), [])
        self.sign("Second")
        self.button("withdraw").click()
        self.assertEqual(self.texts("#said"), ["Only First can withdraw this objection."])
        self.sign()
        self.button("withdraw").click()
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 0)

    def test_dates_are_local(self):
        self.sign()
        self.browser.execute_script("""
            const Real = Date;
            window.Date = class extends Real {
              constructor() { super(2031, 0, 2, 0, 30); }
              toISOString() { return "2031-01-01T23:30:00.000Z"; }
            };""")
        self.press("a")
        self.save()
        self.assertIn("First\t2031-01-02\n", b"".join(self.tree("saved").values()).decode())

    def test_no_key_approves_a_text_that_is_not_shown(self):
        lines = [f"AM0001     DISPLAY {n}.\n" for n in range(40)]
        self.put("src", {"L.cbl": program("".join(lines))})
        self.night()
        self.open_review("#in=L.cbl")
        self.sign()
        self.assertEqual((self.texts("#count"), self.texts(".approve")[0]), (["40 places, 40 entries"], "Approve (a)"))
        self.browser.execute_script("scrollTo(0, 2000)")
        self.press("a")
        self.assertEqual((self.texts("#left"), self.is_in_sight(".group.current pre")), (["40 of 40 left"], True))
        self.press("a")
        self.assertEqual((self.texts("#left"), self.texts(".done pre")[0]), (["39 of 40 left"], lines[0].strip()))

    def test_a_click_keeps_the_place(self):
        self.put("src", {"L.cbl": program("".join(f"AM0001     DISPLAY {n}.\n" for n in range(25)))})
        self.night()
        self.open_review("#in=L.cbl")
        self.sign()
        self.browser.execute_script("document.querySelectorAll('.group')[20].scrollIntoView({block: 'center'})")
        before = self.browser.execute_script("return scrollY")
        self.all(".group")[20].find_element("xpath", ".//button[.='approve this']").click()
        self.assertEqual(self.texts("#left"), ["24 of 25 left"])
        self.assertAlmostEqual(self.browser.execute_script("return scrollY"), before, delta=50)

    def test_a_later_file_adds_to_the_earlier_and_the_browser_forgets_what_a_run_has(self):
        self.sign()
        self.press("ao")
        self.all("#reason")[0].send_keys("Wrong", Keys.ENTER)
        self.save()
        self.cobfree("approve", "review", next((self.dir / "saved").iterdir()), "--by", "First", "--withdraw")
        self.assertEqual(self.night("--approvals", "saved"), 8)
        self.open_review()
        self.assertEqual(self.texts("#left, #saved"), ["8 of 12 left", ""])
        (self.dir / "src").rename(self.dir / "moved")
        self.cobfree("convert", "moved", "--report", "review", "--approvals", "saved", "--set=target.exec_blocks=free")
        self.open_review("#kind=rule+debugging")
        self.sign()
        self.press("a")
        self.save()
        (self.dir / "moved").rename(self.dir / "src")
        self.assertEqual((self.night("--approvals", "saved"), len(self.tree("saved"))), (4, 2))

    def test_only_in_finds_a_member_whatever_rule_is_shown(self):
        self.put("src", {"claims/ONLY.cbl": program("           COPY GONE.\n")})
        self.night()
        for text in ("only", "src/claims/ONLY.cbl:4:12:"):
            self.open_review("#kind=rule+debugging")
            self.all("#folder")[0].send_keys(text)
            self.assertEqual((self.texts("#title"), self.texts(".group a")), (["island"], ["claims/ONLY.cbl:4"]))

    def test_an_objection_to_a_whole_rule_is_one_row_and_is_withdrawn_at_once(self):
        self.put("src", {"L.cbl": program("".join(f"AM0001     DISPLAY {n}.\n" for n in range(3000)))})
        self.night()
        self.cobfree("approve", "review", "saved/a.txt", "--by", "First", "--rule", "amendment-id", "--object", "Wrong")
        self.night("--approvals", "saved")
        for page in ("index.html", "sheet.html", "changes.html#kind=rule+amendment-id"):
            self.visit("review/" + page)
            self.assertEqual(self.texts("body")[0].count("Wrong"), 1)
        self.assertLess(len(self.all(".place")), 100)
        self.sign()
        self.button("withdraw all 3,004").click()
        self.save()
        self.night("--approvals", "saved")
        self.assertEqual(self.report()["objections"], [])

    def test_the_sheet_has_every_reviewer_and_objection_with_its_rule_and_line(self):
        self.put("src", {f"M{n}.cbl": self.member(n) for n in range(9)})
        self.night()
        for n in range(9):
            for words in (["--code", "precompiler"], ["--rule", "debugging", "--object", f"Reason {n}"]):
                self.cobfree("approve", "review", "ok.txt", "--by", f"R{n}", "--member", f"M{n}.cbl", *words)
        self.night("--approvals", "ok.txt")
        self.visit("review/sheet.html")
        self.assertEqual((len(self.all("#reviewers li")), len(self.all("#objections li"))), (9, 9))
        self.assertIn("to debugging in M8.cbl:5: Reason 8", self.texts("#objections li")[-1])
