"""A register is personal data: nobody else gets at the page, and the page stays in its folder."""

import http.client
import socket
import subprocess
from io import BytesIO
from urllib.parse import urlsplit

import pytest
from browser import COMMAND, choose, loading, notice, press, serving, step
from PIL import Image
from support import ROOT, build, write

from reportgen.base import limits
from reportgen.page import app
from reportgen.page.folder import Folder
from reportgen.page.session import Session

WORKSHOP = ROOT / "inputs/workshop.xlsx"
EXAMPLE_FORM = "files/top/example"


def ask(address, path="", method="GET", **headers):
    where = urlsplit(address)
    connection = http.client.HTTPConnection(where.netloc)
    connection.request(method, path if path.startswith("/") else where.path + path, headers=headers)
    answer = connection.getresponse()
    answer.text = answer.read().decode(errors="replace")
    connection.close()
    return answer


@pytest.fixture
def session(folder):
    return Session(Folder(folder))


@pytest.fixture
def client(session):
    """The page without a browser, for what no browser would send."""
    client = app.make_app(session, "key", 80).test_client()
    client.environ_base["HTTP_ORIGIN"] = "http://localhost"
    return client


def drop(client, name, data=b"year,births\n2020,100\n"):
    sent = {"files": (BytesIO(data), name)}
    return client.post("/key/files/top/add", data=sent, follow_redirects=True).text


def test_it_listens_on_the_loopback_address_alone(address):
    where = urlsplit(address)
    assert where.hostname == "127.0.0.1"
    # A server on every address would hold this port of the second loopback address too.
    with socket.socket() as other:
        other.bind(("127.0.0.2", where.port))


def test_every_address_needs_the_key_and_each_start_has_another(address, folder):
    key = urlsplit(address).path.strip("/")
    assert ask(address).status == 200
    for path in (
        "/",
        "/reading",
        f"/{key[:-1]}/",
        f"/{key}x/",
        "/%C3%A9/",
        "//",
        "/assets/script.js",
    ):
        refused = ask(address, path)
        assert (refused.status, key in refused.text) == (403, False)
    with serving(folder) as second:
        assert len(key) >= 32
        assert ask(second, f"/{key}/").status == 403


def test_another_host_or_origin_is_refused(address, folder):
    port = urlsplit(address).port
    assert ask(address, Host=f"rebound.example:{port}").status == 403
    assert ask(address, "progress", Origin="http://other.example").status == 403
    for origin in ({}, {"Origin": "null"}, {"Origin": f"http://127.0.0.1:{port + 1}"}):
        assert ask(address, EXAMPLE_FORM, "POST", **origin).status == 403
    assert ask(address, EXAMPLE_FORM).status == 405
    assert [*folder.iterdir()] == []
    assert ask(address, EXAMPLE_FORM, "POST", Origin=f"http://127.0.0.1:{port}").status == 303


def test_another_page_cannot_send_a_form_even_with_the_key(tab, address, folder):
    tab.goto("about:blank")
    tab.set_content(f'<form method="post" action="{address}{EXAMPLE_FORM}"><button>Win</button>')
    with tab.expect_response(address + EXAMPLE_FORM) as answer:
        tab.click("button")
    assert (answer.value.status, [*folder.iterdir()]) == (403, [])


def test_the_policy_is_strict_on_every_answer(address):
    for path in ("", "results", "nothing", "/", "progress"):
        policy = ask(address, path).headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'none'" in policy
        assert not any(loose in policy for loose in ("unsafe", "*", "http", "data:"))


def test_users_text_stays_text_and_nothing_comes_from_elsewhere(tab, address, tmp_path):
    asked = []
    tab.context.on("request", lambda request: asked.append(request.url))
    markup = "<img src=x onerror=alert(1)>{{ 7*7 }}'&"
    rows = f'Births <b>\nyear,region,births\n2020,"{markup}",300\n2020,=1+1,400\n'
    choose(tab, write(tmp_path, "a&b {{ 7 }}.csv", rows))
    for name in ("Reading", "Results"):
        step(tab, name)
    tab.get_by_label("Country").fill(markup)
    press(tab, "Save settings")
    for name in ("Reading", "Results"):
        step(tab, name)
        assert markup in tab.inner_text("main")
        assert tab.locator("img").count() == 0
    step(tab, "Report")
    press(tab, "Build the report")
    with tab.expect_popup() as preview:
        tab.get_by_role("link", name="Preview").click()
    assert markup in preview.value.inner_text("header")
    assert preview.value.evaluate("origin") == "null"  # in its sandbox
    assert [own for own in asked if not own.startswith((address, "data:"))] == []


def test_a_file_past_the_limit_is_refused_in_the_browser(tab, folder, tmp_path):
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(limits.UPLOAD_BYTES + 1)
    tab.get_by_label("Choose files").set_input_files(large)
    assert "up to 200 MB" in tab.inner_text(".too-large")
    # And by the server, if the browser does send it.
    with loading(tab):
        tab.evaluate("document.querySelector('.drop').submit()")
    assert ("up to 200 MB" in notice(tab), [*folder.iterdir()]) == (True, [])


def test_an_upload_is_not_spooled_outside_the_folder(client, folder, monkeypatch):
    monkeypatch.setattr("tempfile.TemporaryFile", lambda **_: pytest.fail("spooled"))
    part = b'--x\r\nContent-Disposition: form-data; name="files"; filename="logo.png"\r\n\r\n'
    sent = part + bytes(2_000_000) + b"\r\n--x--\r\n"
    client.post("/key/files/top/add", data=sent, content_type="multipart/form-data; boundary=x")
    assert (folder / "logo.png").stat().st_size == 2_000_000


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("../../up.csv", "up.csv"),
        ("/tmp/root.csv", "root.csv"),
        ("..\\\\..\\\\back.csv", "back.csv"),
        ("C:stream.txt:x.csv", "C_stream.txt_x.csv"),
        (".hidden.csv", "hidden.csv"),
        ("Fāliki 2024.CSV", "Fāliki 2024.CSV"),
        *((name, None) for name in ("..", "NUL.csv", "run.cmd", "~$a.xlsx", "a" * 300 + ".csv")),
    ],
)
def test_a_dropped_file_lands_in_the_folder_or_nowhere(sent, kept, client, folder, tmp_path):
    said = drop(client, sent)
    assert [own for own in tmp_path.rglob("*") if own.is_file()] == (
        [folder / kept] if kept else []
    )
    assert ("was not added" in said) == (not kept)


def test_only_reports_are_served(client, folder, tmp_path):
    secret = write(tmp_path, "secret.csv", "secret")
    drop(client, "register.csv")
    (folder / "outputs").mkdir()
    (folder / "outputs/link.csv").symlink_to(secret)
    write(folder / "outputs", "report.csv", "figures")
    assert client.get("/key/download/outputs/report.csv").text == "figures"
    names = ["register.csv", "outputs/link.csv", "outputs/../register.csv", "../secret.csv"]
    for name in [*names, "..%2Fsecret.csv", str(secret), "outputs/%00.csv"]:
        for way in ("download", "preview", "assets"):
            assert client.get(f"/key/{way}/{name}", follow_redirects=True).status_code == 404
        for action in ("remove", "put_back") if name != "register.csv" else ():
            client.post(f"/key/files/top/{action}", data={"file": name})
    assert (secret.read_text(), (folder / "removed").exists()) == ("secret", False)


@pytest.mark.parametrize("name", ["outputs", "removed", "drafts"])
def test_nothing_is_written_through_a_link(name, client, folder, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    (folder / name).symlink_to(outside)
    draft = build(WORKSHOP, tmp_path, "docx")["docx"].read_bytes()
    said = drop(client, "births.csv") + drop(client, "chapter.docx", draft)
    for form, values in (("report/build/build", {}), ("files/top/remove", {"file": "births.csv"})):
        said += client.post(f"/key/{form}", data=values, follow_redirects=True).text
    assert ("outside the folder" in said, [*outside.iterdir()]) == (True, [])


@pytest.mark.parametrize("way", ["link", "answers", "logo"])
def test_nothing_is_read_from_outside(way, client, folder, tmp_path):
    Image.new("RGB", (9, 9)).save(tmp_path / "logo.png")
    secret = write(tmp_path, "secret.csv", "column,label,means\nregion,Hidden,Hidden\n")
    drop(client, "births.csv")
    if way == "logo":
        drop(client, "settings.csv", b"setting,value\nlogo,../logo.png\n")
    else:
        (folder / ("more.csv" if way == "link" else "reportgen-labels.csv")).symlink_to(secret)
    said = client.get("/key/reading").text
    assert ("outside the folder" in said, "Hidden" in said) == (True, False)
    client.post("/key/report/build/build")
    assert not (folder / "outputs").exists()


def test_a_fault_of_its_own_leaves_the_page_up(client, monkeypatch):
    monkeypatch.setattr("reportgen.job.tabulate", lambda inputs: 1 / 0)
    assert "Remove" in drop(client, "births.csv")
    assert "a fault of its own (ZeroDivisionError)" in client.get("/key/reading").text


def test_a_reload_during_long_work_says_so(client, session, monkeypatch):
    monkeypatch.setattr(app, "_PATIENCE", 0)
    with session.lock:
        assert "reportgen is working" in client.get("/key/results").text
    assert "Add your files" in client.get("/key/results").text


def test_a_port_that_is_taken_and_a_file_for_a_folder(address, folder):
    port = str(urlsplit(address).port)
    for arguments, said in (([folder, "--port", port], port), ([WORKSHOP], "workshop.xlsx")):
        command = [*COMMAND, "open", *arguments, "--no-browser"]
        done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=120)
        assert (done.returncode, said in done.stderr, "Traceback" in done.stderr) == (
            2,
            True,
            False,
        )
