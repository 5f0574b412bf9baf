//! Link checks as a part of `validate`.

use std::{
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    sync::mpsc,
};

use crate::support::{Folder, linking, model};

#[test]
fn each_kind_of_bad_link_has_its_code() {
    let folder = Folder::with("models/docs/Türen 1.pdf", "");
    for (location, expected) in [
        ("docs/T%C3%BCren%201.pdf#page=3", &[][..]),
        (r"//docs/Tu\X2\0308\X0\ren 1.pdf", &[]),
        ("see the fire report", &[]),
        ("https://example.org/a.pdf", &[]),
        ("docs/gone.pdf", &["link/missing-file"]),
        ("Docs/T%C3%BCren 1.pdf", &["link/wrong-case"]),
        (r"docs\\T\X\FCren 1.pdf", &["link/backslash"]),
        (r"\\\\server\\share\\a.pdf", &["link/absolute-path"]),
        ("http:/example.org", &["link/malformed-url"]),
    ] {
        folder.write("models/a.ifc", linking(location));
        assert_eq!(folder.codes("models/a.ifc"), expected, "{location}");
    }
}

#[test]
fn a_target_is_reported_once_with_all_that_depend_on_it() {
    let more = "#4=IFCSLAB('0000000000000000000004',$,'Floor',$,$,$,$,$,$);
#5=IFCDOCUMENTREFERENCE('./gone.pdf#page=2',$,'Again',$,$);
#6=IFCRELASSOCIATESDOCUMENT('0000000000000000000006',$,$,$,(#4),#5);\nENDSEC;\nEND";
    let findings = Folder::with("a.ifc", linking("gone.pdf").replace("ENDSEC;\nEND", more))
        .run("validate --format json")
        .findings();
    assert_eq!(findings.len(), 1);
    assert!(findings[0]["message"].as_str().unwrap().ends_with(
        "2 references link to it; it is used by IfcWall \"Wall\" and IfcSlab \"Floor\""
    ));
}

/// Serves the status that each path names, and tells of each request.
fn server() -> (String, mpsc::Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, (sender, requests)) =
        (format!("http://{}", listener.local_addr().unwrap()), mpsc::channel());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines: Vec<_> = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let status = lines[0].split(['/', ' ']).nth(2).unwrap();
            sender.send(lines[0].clone()).ok();
            write!(
                stream,
                "HTTP/1.1 {status} Status\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"
            )
            .ok();
        }
    });
    (address, requests)
}

#[test]
fn the_web_is_asked_only_on_request_and_once_for_each_url() {
    let (address, requests) = server();
    let reference =
        |status| format!("#{status}=IFCDOCUMENTREFERENCE('{address}/{status}',$,'Sheet',$,$);\n");
    let folder = Folder::with("a.ifc", model(&[200, 403, 404].map(reference).concat()));
    folder.write("b.ifc", model(&reference(200)));

    assert_eq!(folder.codes("."), [""; 0]);
    assert_eq!(folder.codes("--online b.ifc"), ["link/unverified"]);
    assert_eq!(requests.try_iter().count(), 0, "loopback is refused by default");

    assert_eq!(folder.codes("--online --allow-private ."), ["link/unverified", "link/dead"]);
    assert_eq!(
        requests.try_iter().filter(|request| request.contains("/200")).collect::<Vec<_>>(),
        ["HEAD /200 HTTP/1.1"]
    );
    assert!(
        folder
            .run("extract --refs --online --allow-private --format locations a.ifc")
            .out
            .ends_with("/404\tdead\n")
    );
}

#[test]
fn a_moved_file_is_not_looked_for_among_build_output() {
    let folder = Folder::with("a.ifc", linking("docs/manual.pdf"));
    folder.write("build/manual.pdf", "");
    assert!(folder.run("validate a.ifc").out.contains("build/manual.pdf"));
    folder.write("build/CACHEDIR.TAG", "");
    assert!(!folder.run("validate a.ifc").out.contains("build/manual.pdf"));
}
