"""Drives report.html in headless Chromium: drive_report.py SCRATCH, with the programs on PATH."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

HOSTILE = "<script>alert(1)</script>"


def make_reports(folder):
    def run(line):
        subprocess.run([*line.split(), "--log-level=warn"], cwd=folder, check=True)

    run("tailpact example case")
    for name in ("flights", "delays"):
        table = folder / f"case/airline/{name}.csv"
        table.write_text(table.read_text().replace("XX101,", f"{HOSTILE},"))
    run("tailpact run case --out both")
    run("tailpact example rules --rules")
    run("tailpact run rules --out ruled")
    run("tailpact example programme --programme")
    run("tailpact run programme --out planned --shift-values")
    with (folder / "rules/airline/rules/outages.csv").open("a") as outages:
        outages.write("EM02,2027-01-16T00:00Z,2027-01-17T00:00Z,\n")
    partial = "airline-sar solve rules/airline --partial --out partial.json --report partial"
    ran = subprocess.run(partial.split(), cwd=folder, capture_output=True, check=False)
    assert ran.returncode == 3
    run("airline-sar solve case/airline --out airline.json --report airline")
    run("provider-msp solve case/provider --visits airline.json --out p.json --report provider")
    run("tailpact example timed")
    timed = folder / "timed/airline/airline.toml"
    retiming = "[retiming]\nearlier_minutes = 10\nlater_minutes = 10\ncost_per_minute = 1\n"
    timed.write_text(f'name = "{HOSTILE}"\ncurrency = "EUR"\n{timed.read_text()}{retiming}')
    run("airline-sar solve timed/airline --out timed.json --report retimed")
    run("tailpact example mended")
    run("airline-sar solve mended/airline --out monday.json")
    with (folder / "mended/airline/airline.toml").open("a") as airline:
        airline.write("[ferry]\ncost = 900\n")
    news = "flight,diverted_to,cancelled\nXX237,DOH,\nXX237-onward,,true\n"
    (folder / "mended/airline/actuals.csv").write_text(news)
    run("tailpact run mended --previous monday.json --now 2027-01-12T06:00Z --out tuesday")
    run("tailpact example two --providers")
    (folder / "two/providers/oasis").rename(folder / "two/providers/<b>oasis")
    run("tailpact run two --out shared")
    run("tailpact example paid --payroll")
    for company in ("airline", "provider"):
        with (folder / f"paid/{company}/{company}.toml").open("a") as terms:
            terms.write("[payments]\nlimit = 100\n")
    run("tailpact run paid --out rostered --max-rounds 3 --shift-values")
    settings = folder / "case/provider/provider.toml"
    settings.write_text(settings.read_text().replace('"CAI"', '"CAI"\nbays = 1'))
    run("provider-msp solve case/provider --visits airline.json --out full.json --report full")


def make_book(folder):
    def run(line):
        subprocess.run([*line.split(), "--log-level=warn"], cwd=folder, check=True)

    def serve(line):
        command = [*line.split(), "--listen=127.0.0.1:0"]
        service = subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True)
        services.append(service)
        return next(filter(None, (re.search(r"address=(\S+)", said) for said in service.stderr)))[1]

    run("tailpact example staffed --workforce")
    people = folder / "staffed/provider/people.csv"
    people.write_text(people.read_text().replace("Engineer 06,", f"{HOSTILE},"))
    services = []
    try:
        airline = serve("airline-sar serve staffed/airline")
        provider = serve("provider-msp serve staffed/provider")
        peers = f"--airline {airline} --provider {provider}"
        run(f"tailpact negotiate {peers} --customer Nile --confirm --max-rounds 2 --out agreed")
    finally:
        for service in services:
            service.kill()
    run("provider-msp restaff staffed/provider --now 2027-01-11T06:00Z --late AC07=900 --out book")


class Page:
    def __init__(self, browser, path):
        self.browser = browser
        browser.get(path.resolve().as_uri())

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def assert_total(self, side, which, file):
        stated = json.loads(file.read_text())[side][f"{side}_cost"]
        assert self.one(f"#{side}-{which}").text == f"{stated:,.2f}"

    def assert_quiet(self):
        assert self.browser.get_log("browser") == []
        requests = "return performance.getEntriesByType('resource').length"
        assert self.browser.execute_script(requests) == 0


def test_both_sides(browser, out):
    page, plan = Page(browser, out / "report.html"), json.loads((out / "plan.json").read_text())
    for side in ("airline", "provider"):
        page.assert_total(side, "plan", out / "plan.json")
        page.assert_total(side, "told_once", out / "told-once.json")
        page.assert_total(side, "non_joint", out / "non-joint.json")
    assert len(page.all("#rotations .bar:not(.check)")) == 240
    assert len(page.all("#stations .check")) == len(plan["visits"])

    width = page.one("#rotations .delay0").rect["width"]
    page.one("#zoom-in").click()
    assert page.one("#rotations .delay0").rect["width"] > 1.9 * width

    shown = "#rotations .row:not(.axis):not([hidden]) .name"
    tail = next(route["tail"] for route in plan["routes"] if HOSTILE in route["flights"])
    page.one("#search").send_keys("<SCRIPT>")
    assert [name.text for name in page.all(shown)] == [tail]
    ActionChains(browser).move_to_element(page.one("#rotations .found")).perform()
    assert page.one("#details").text.startswith(HOSTILE)
    page.one("#search").send_keys(Keys.CONTROL, "a")
    page.one("#search").send_keys("ac07")
    assert [name.text for name in page.all(shown)] == ["AC07"]

    route = next(route["flights"] for route in plan["routes"] if route["tail"] == "AC07")
    ActionChains(browser).move_to_element(page.one("h1")).perform()
    page.one("#rotations").send_keys(Keys.ARROW_RIGHT)
    assert route[0] in page.one("#details").text

    agreed = page.one("#stations").get_attribute("innerHTML")
    page.one("[data-plan=non_joint]").click()
    assert page.one("#stations").get_attribute("innerHTML") != agreed
    assert "compared with telling the provider the true departures once" in page.one("h1").text
    page.assert_quiet()


def test_each_side_alone(browser, folder):
    for side, other, file in (("airline", "provider", "airline"), ("provider", "airline", "p")):
        page = Page(browser, folder / side / "report.html")
        page.assert_total(side, "plan", folder / f"{file}.json")
        assert page.all("#stations .check") and not page.all(f"#{other}-plan")
        page.assert_quiet()


def test_overload(browser, folder):
    page = Page(browser, folder / "full/report.html")
    assert page.one("h1").text.startswith("The provider cannot carry this work in time at CAI.")
    assert "CAI Mon 11 Jan" in page.one("#overloads").text
    page.assert_quiet()


def test_rules(browser, folder):
    page = Page(browser, folder / "ruled/report.html")
    page.assert_total("airline", "plan", folder / "ruled/plan.json")
    for bars in ("#rotations .slot", "#rotations .outage", "#stations .outage"):
        assert len(page.all(bars)) == 1
    assert page.all("#rotations .fixed") and ", changes " in page.one("#totals").text
    assert 'AC05 keep away from "DXB"' in page.one("#rules").text
    page.assert_quiet()

    page = Page(browser, folder / "partial/report.html")
    flights = json.loads((folder / "partial.json").read_text())["open_flights"]
    assert f"with {len(flights)} flights open" in page.one("h1").text
    assert all(flight in page.one(".cards").text for flight in flights)
    page.assert_quiet()


def test_programme(browser, folder):
    page = Page(browser, folder / "planned/report.html")
    page.assert_total("airline", "plan", folder / "planned/plan.json")
    assert "weekly" in page.one("#types").text and "intervals" in page.one("#totals").text
    assert "AC26 placard directive (task) 2027-02-01" in page.one("#due").get_attribute(
        "innerText"
    ).replace("\t", " ")
    assert "One more saves" in page.one("#shifts").text
    page.assert_quiet()


def test_retiming(browser, folder):
    page = Page(browser, folder / "retimed/report.html")
    page.assert_total("airline", "plan", folder / "timed.json")
    assert "Delay counts from the new times" in page.one("#summary").text
    assert page.one("#case").text.startswith(f"{HOSTILE} · 11") and "2027" in browser.title
    assert " EUR against " in page.one("#summary").text and page.all("#rotations .retimed.moved")
    assert len(page.all("#moves tr")) == 21 and page.one("#curve path").size["width"] > 100
    page.assert_quiet()


def test_replan(browser, folder):
    page = Page(browser, folder / "tuesday/report.html")
    page.assert_total("airline", "plan", folder / "tuesday/plan.json")
    rows = (folder / "tuesday/changes.csv").read_text().splitlines()
    assert len(page.all("#changes tr")) == len(rows) > 1
    assert "Planned from Tue 12 Jan" in page.one("#summary").text
    assert page.all("#summary li")[0].text.startswith("Flights cancelled: 0 against ")
    assert "flies empty from DOH" in page.one("#levers").text
    assert len(page.all("#rotations .track .now")) == 30
    assert page.all("#rotations .track .past") and page.all("#rotations .track .ferry")
    page.assert_quiet()


def test_providers(browser, out):
    page, plan = Page(browser, out / "report.html"), json.loads((out / "plan.json").read_text())
    page.assert_total("airline", "plan", out / "plan.json")
    totals = page.one("#totals").text
    for name, costs in plan["providers"].items():
        assert name in totals and f"{costs['provider_cost']:,.2f}" in totals
    assert len(page.all("#stations .check")) == len(plan["visits"])
    assert "<b>oasis" in page.one("#stations").text
    page.assert_quiet()


def test_payroll(browser, out):
    page = Page(browser, out / "report.html")
    load = page.one("#load").get_attribute("textContent")
    assert "CAI, told once" in load and "CAI, negotiated" in load
    rows = [row.find_elements(By.TAG_NAME, "td") for row in page.all("#heads tr")[1:]]
    chosen = json.loads((out / "plan.json").read_text())["shifts"]
    assert [int(cells[-1].text) for cells in rows] == [shift["workers"] for shift in chosen]
    assert "+5" in page.one("#curves").text
    assert re.search(r"pays the \w+ 100", page.one("#summary").text)
    page.assert_quiet()


def test_book(browser, out):
    page = Page(browser, out / "report.html")
    assert "for 1 customer" in page.one("h1").text and "Nile" in page.one("#accounts").text
    assert "AC07" in page.one("#promises").text
    sheet = next(sheet for sheet in page.all(".sheet") if HOSTILE in sheet.text)
    assert sheet.text.startswith("CAI, night, Monday") and "Breaks: 00:00 to 00:30" in sheet.text

    printed = (
        "[...document.querySelectorAll('h1, .sheet')].filter((part) => part.checkVisibility())"
    )
    browser.execute_script(f"window.print = () => (window.pages = {printed}.length)")
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    browser.execute_script("arguments[0].querySelector('button').click()", sheet)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert browser.execute_script("return window.pages") == 1
    page.assert_quiet()


def test_phone(browser, out):
    phone = {"width": 375, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    page = Page(browser, out / "report.html")
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 375
    assert page.one("#case").text.startswith("case · ")
    assert "Needs attention" in page.one("#summary").get_attribute("textContent")
    assert "of a maintenance limit" not in page.one("#summary").text
    page.assert_quiet()


if __name__ == "__main__":
    folder = Path(sys.argv[1]) / "reports"
    folder.mkdir(exist_ok=True)
    make_reports(folder)
    make_book(folder)
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("--headless=new", "--no-sandbox", "--window-size=1400,1000"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    with webdriver.Chrome(
        options, webdriver.ChromeService(shutil.which("chromedriver"))
    ) as browser:
        test_both_sides(browser, folder / "both")
        test_each_side_alone(browser, folder)
        test_rules(browser, folder)
        test_overload(browser, folder)
        test_programme(browser, folder)
        test_retiming(browser, folder)
        test_replan(browser, folder)
        test_providers(browser, folder / "shared")
        test_payroll(browser, folder / "rostered")
        test_book(browser, folder / "book")
        test_phone(browser, folder / "both")
    print("The report works in a browser.")
