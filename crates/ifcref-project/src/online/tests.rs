//! Every request here goes to a server that the test starts on loopback.

use std::{
    io::{BufRead, BufReader, Write},
    net::{SocketAddr, TcpListener},
    sync::Mutex,
    time::SystemTime,
};

use super::*;
use ifcref_links::{Files, Holder, LinkStatus, Resolution, Role};

struct Server {
    address: SocketAddr,
    /// The head of each request.
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// `answer` gets the request line without its version, and the number of earlier requests. It
    /// returns the status and any headers.
    fn start(answer: impl Fn(&str, usize) -> String + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { address: listener.local_addr().unwrap(), requests: Arc::default() };
        let shared = Arc::new((answer, server.requests.clone()));
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let shared = shared.clone();
                thread::spawn(move || {
                    let (answer, requests) = &*shared;
                    let mut lines = BufReader::new(&stream).lines().map_while(Result::ok);
                    while let Some(first) = lines.next() {
                        let headers: Vec<_> =
                            lines.by_ref().take_while(|line| !line.is_empty()).collect();
                        let line = first.trim_end_matches(" HTTP/1.1");
                        let mut log = requests.lock().unwrap();
                        let earlier = log.len();
                        log.push(format!("{line}\n{}", headers.join("\n")));
                        drop(log);
                        let end = if line.starts_with("CONNECT") {
                            ""
                        } else {
                            "Connection: close\r\nContent-Length: 0\r\n"
                        };
                        let _ = write!(&stream, "HTTP/1.1 {}\r\n{end}\r\n", answer(line, earlier));
                    }
                });
            }
        });
        server
    }

    fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    fn lines(&self) -> Vec<String> {
        self.requests
            .lock()
            .unwrap()
            .iter()
            .map(|head| head.lines().next().unwrap().to_owned())
            .collect()
    }
}

fn options() -> Options {
    Options {
        allow_private: true,
        timeout: limits::TIMEOUT,
        backoff: Duration::ZERO,
        proxies: Proxies::from_variables(|_| None),
    }
}

fn outcome(url: &str, options: &Options) -> Answer {
    check_with([url], &client_for(options), |_, _| {}).remove(url).unwrap()
}

fn through(proxy: String) -> Proxies {
    Proxies::from_variables(|name| (name == "HTTP_PROXY").then(|| proxy.clone()))
}

#[test]
fn statuses_are_told_apart_and_only_passing_faults_retried() {
    let unclear = |status| Answer::Unverified(Doubt::Status(status));
    for (status, expected, requests) in [
        (200, Answer::Alive, 1),
        (404, Answer::Dead(404), 2),
        (410, Answer::Dead(410), 2),
        (401, unclear(401), 2),
        (403, unclear(403), 2),
        (429, unclear(429), 4),
        (500, unclear(500), 4),
    ] {
        let server = Server::start(move |_, _| format!("{status} X"));
        assert_eq!(
            (outcome(&server.url("/"), &options()), server.lines().len()),
            (expected, requests)
        );
    }
}

#[test]
fn get_overrules_head() {
    let server =
        Server::start(|line, _| if line.starts_with("HEAD") { "404 X" } else { "200 X" }.into());
    assert_eq!(outcome(&server.url("/a b|ü"), &options()), Answer::Alive);
    assert_eq!(server.lines(), ["HEAD /a%20b%7C%C3%BC", "GET /a%20b%7C%C3%BC"]);
}

#[test]
fn each_url_is_asked_once_without_credentials_and_verdicts_learn_the_answer() {
    let server =
        Server::start(|line, _| if line.ends_with("/gone") { "404 X" } else { "200 X" }.into());
    let locations = [
        server.url("/a#1"),
        server.url("/./a"),
        format!("http://user:secret@{}/gone", server.address),
    ];
    let files = Arc::new(Files::archive([""]));
    let mut resolutions = locations
        .each_ref()
        .map(|url| files.links_from("").resolve(url, Holder::new(Role::Document)));
    let mut steps = Vec::new();
    let answers =
        check(resolutions.iter().filter_map(Resolution::url), &options(), |done, total| {
            steps.push((done, total))
        });
    resolutions.iter_mut().for_each(|resolution| answers.apply(resolution));

    assert_eq!(steps, [(0, 2), (1, 2), (2, 2)]);
    assert_eq!(
        resolutions.each_ref().map(|resolution| resolution.status),
        [LinkStatus::Ok, LinkStatus::Ok, LinkStatus::Dead]
    );
    assert_eq!(server.lines().len(), 3);
    assert!(!server.requests.lock().unwrap().concat().to_lowercase().contains("authorization"));
    assert!(!resolutions[2].problems[0].message.contains("secret"));
}

#[test]
fn redirects_are_followed_within_bounds() {
    let server = Server::start(|line, _| {
        match line.split_once(' ').unwrap().1 {
            "/old" => "301 X\r\nLocation: new",
            "/new" => "200 X",
            "/loop" => "302 X\r\nLocation: /loop",
            _ => "302 X\r\nLocation: urn:nothing",
        }
        .into()
    });
    assert_eq!(outcome(&server.url("/old"), &options()), Answer::Alive);
    assert_eq!(
        outcome(&server.url("/loop"), &options()),
        Answer::Unverified(Doubt::TooManyRedirects)
    );
    assert_eq!(outcome(&server.url("/other"), &options()), Answer::Unverified(Doubt::BadRedirect));
}

#[test]
fn retry_after_is_obeyed_or_the_host_left_alone() {
    let brief = Server::start(|_, earlier| {
        if earlier < 2 { "429 X\r\nRetry-After: 0" } else { "200 X" }.into()
    });
    assert_eq!(outcome(&brief.url("/"), &options()), Answer::Alive);
    let long = Server::start(|_, _| "503 X\r\nRetry-After: 3600".into());
    assert_eq!(outcome(&long.url("/"), &options()), Answer::Unverified(Doubt::Status(503)));
    assert_eq!(long.lines(), ["HEAD /"]);

    let pause = |value| client::retry_after(value, SystemTime::UNIX_EPOCH);
    assert_eq!(pause("7"), Some(Duration::from_secs(7)));
    assert_eq!(pause("Thu, 01 Jan 1970 00:00:09 GMT"), Some(Duration::from_secs(9)));
    assert_eq!(pause("99999999999999999999999"), Some(Duration::MAX));
    assert_eq!(pause("soon"), None);
}

#[test]
fn a_silent_server_times_out() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let options = Options { timeout: Duration::from_millis(30), ..options() };
    assert_eq!(
        outcome(&format!("http://{}/", silent.local_addr().unwrap()), &options),
        Answer::Unverified(Doubt::Timeout)
    );
}

#[test]
fn a_server_that_does_not_speak_tls_is_unverified() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/", listener.local_addr().unwrap());
    thread::spawn(move || {
        let _open: Vec<_> = listener
            .incoming()
            .flatten()
            .inspect(|mut stream| _ = stream.write_all(b"plain text"))
            .collect();
    });
    assert!(matches!(outcome(&url, &options()), Answer::Unverified(Doubt::Protocol(_))));
}

#[test]
fn one_host_gets_few_requests_at_once_and_is_given_up_if_it_keeps_refusing() {
    static BUSY: AtomicUsize = AtomicUsize::new(0);
    static MOST: AtomicUsize = AtomicUsize::new(0);
    let server = Server::start(|_, _| {
        MOST.fetch_max(BUSY.fetch_add(1, Ordering::SeqCst) + 1, Ordering::SeqCst);
        thread::sleep(Duration::from_millis(5));
        BUSY.fetch_sub(1, Ordering::SeqCst);
        "429 X".into()
    });
    let urls: Vec<_> = (0..100).map(|n| server.url(&format!("/{n}"))).collect();
    let answers = check_with(urls.iter().map(String::as_str), &client_for(&options()), |_, _| {});
    assert_eq!(answers.len(), 100);
    assert!(MOST.load(Ordering::SeqCst) <= limits::PER_HOST);
    assert!(server.lines().len() < limits::FAILURES_IN_A_ROW as usize + limits::PER_HOST);
}

#[test]
fn loopback_is_not_contacted_unless_allowed_even_through_a_proxy() {
    let (server, proxy) =
        (Server::start(|_, _| "200 X".into()), Server::start(|_, _| "200 X".into()));
    for proxies in [Proxies::from_variables(|_| None), through(proxy.url(""))] {
        let options = Options { allow_private: false, proxies, ..options() };
        assert_eq!(outcome(&server.url("/"), &options), Answer::Unverified(Doubt::Private));
    }
    assert_eq!((server.lines().len(), proxy.lines().len()), (0, 0));
}

#[test]
fn a_redirect_passes_the_guard_again() {
    let inner = Server::start(|_, _| "200 X".into());
    let target = inner.url("/");
    let outer = Server::start(move |_, _| format!("302 X\r\nLocation: {target}"));
    let (permitted, url, options) = (outer.address, outer.url("/"), options());
    let client = Client::new(&options, Some(Guard(Arc::new(move |address| *address == permitted))));
    assert_eq!(check_with([&*url], &client, |_, _| {})[&url], Answer::Unverified(Doubt::Private));
    assert_eq!((outer.lines().len(), inner.lines().len()), (1, 0));
}

#[test]
fn a_proxy_is_used_and_never_silently_passed_by() {
    let (server, proxy) =
        (Server::start(|_, _| "404 X".into()), Server::start(|_, _| "200 X".into()));
    assert_eq!(
        outcome(&server.url("/a"), &Options { proxies: through(proxy.url("")), ..options() }),
        Answer::Alive
    );
    assert_eq!(proxy.lines(), [format!("CONNECT {}", server.address), "HEAD /a".into()]);
    let socks = Options { proxies: through(format!("socks5://{}", proxy.address)), ..options() };
    assert_eq!(outcome(&server.url("/a"), &socks), Answer::Unverified(Doubt::BadProxy));
    assert!(server.lines().is_empty());
}

#[test]
fn no_proxy_covers_a_domain_and_its_subdomains() {
    let proxies = Proxies::from_variables(|name| {
        (name == "no_proxy").then(|| "Example.org, .example.net".into())
    });
    for (url, exempt) in [
        ("http://example.org", true),
        ("http://a.example.net", true),
        ("http://myexample.org", false),
    ] {
        assert_eq!(proxies.exempts(&Url::parse(url).unwrap()), exempt, "{url}");
    }
}
