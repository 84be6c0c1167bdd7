import os
import shutil

from harness import BROKEN, SAMPLES, Case, program
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

MARKUP = "</pre></script><img src=x onerror=alert(1)>"
ODD_NAME = "<img src=y onerror=alert(2)>&amp;.cbl"


def open_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage", "window-size=1400,900"):
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Report(Case):
    @classmethod
    def setUpClass(cls):
        cls.browser = open_browser()
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        super().setUp()
        self.put("src", self.tree(SAMPLES) | {"Z.cbl": BROKEN, ODD_NAME: program(f"           DISPLAY '{MARKUP}'.\n")})
        self.cobfree("convert", "src", "-o", "out", "--report", "review", status=1)
        self.browser.get((self.dir / "review/index.html").as_uri())

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return [element.text for element in self.all(selector)]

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

    def test_markup_is_shown_as_text(self):
        self.assertIn(ODD_NAME, self.texts("#members .path"))
        self.assertEqual(self.all("img"), [])
        self.open_member("onerror")
        self.all("#unfold")[0].click()
        self.assertEqual(self.texts("h1"), [ODD_NAME])
        self.assertEqual(self.texts("#diff")[0].count(MARKUP), 2)
        self.assertEqual(self.all("img"), [])
