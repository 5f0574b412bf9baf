//! Checks one URL: HEAD, then GET, with redirects and retries.

use std::{
    io,
    sync::Arc,
    thread,
    time::{Duration, SystemTime},
};

use ifcref_links::{Answer, Doubt};
use ureq::{
    Agent, Body, Proxy, ProxyProtocol,
    http::{Method, Request, Response},
    tls::{RootCerts, TlsConfig},
    unversioned::{
        resolver::Resolver,
        transport::{DefaultConnector, NextTimeout},
    },
};
use url::Url;

use super::{
    Options,
    guard::{Guard, Refused},
    hosts::Hosts,
    limits,
};

pub(super) struct Client<'a> {
    options: &'a Options,
    guard: Option<Guard>,
    direct: Agent,
    http_proxy: Option<Result<Agent, Doubt>>,
    https_proxy: Option<Result<Agent, Doubt>>,
    hosts: Hosts,
}

impl<'a> Client<'a> {
    pub(super) fn new(options: &'a Options, guard: Option<Guard>) -> Self {
        #[allow(deprecated, reason = "ring lacks post-quantum key exchange, and no secret is sent")]
        let tls = TlsConfig::builder()
            // The system's roots include those of a company that inspects TLS.
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()))
            .build();
        let config = |proxy| {
            Agent::config_builder()
                .proxy(proxy)
                .tls_config(tls.clone())
                .user_agent(concat!("ifcref/", env!("CARGO_PKG_VERSION")))
                .timeout_global(Some(options.timeout))
                .http_status_as_error(false)
                .max_redirects(0)
                .build()
        };
        // The user chose the proxy, so it may be private.
        let through = |address: &str| {
            let proxy = Proxy::new(address).ok();
            let proxy = proxy.filter(|proxy| {
                matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https)
            });
            Ok(config(Some(proxy.ok_or(Doubt::BadProxy)?)).new_agent())
        };
        Self {
            direct: Agent::with_parts(
                config(None),
                DefaultConnector::default(),
                guard.clone().unwrap_or_else(|| Guard(Arc::new(|_| true))),
            ),
            http_proxy: options.proxies.http.as_deref().map(through),
            https_proxy: options.proxies.https.as_deref().map(through),
            hosts: Hosts::default(),
            options,
            guard,
        }
    }

    pub(super) fn check(&self, url: &Url) -> Answer {
        // Many servers get HEAD wrong, so only its success is believed.
        let mut answer = self.follow(&Method::HEAD, url);
        for retry in 0..=limits::RETRIES {
            let must_pause = match &answer {
                Answer::Alive
                | Answer::Unverified(Doubt::Private | Doubt::UnknownHost | Doubt::BadProxy) => {
                    break;
                }
                Answer::Unverified(doubt) if retry == 0 => doubt.is_throttling(),
                Answer::Dead(_) if retry == 0 => false,
                Answer::Unverified(doubt) if doubt.may_pass() => true,
                _ => break,
            };
            if must_pause && !self.hosts.has_given_up(url.authority()) {
                thread::sleep(
                    self.options
                        .backoff
                        .saturating_mul(1 << retry.saturating_sub(1))
                        .min(limits::PAUSE),
                );
            }
            answer = self.follow(&Method::GET, url);
        }
        answer
    }

    /// Follows redirects here, not in ureq, so that each one passes the guard, proxy choice and host limit.
    fn follow(&self, method: &Method, url: &Url) -> Answer {
        let mut url = url.clone();
        for _ in 0..=limits::REDIRECTS {
            let response = match self.request(method, &url) {
                Ok(response) => response,
                Err(doubt) => return Answer::Unverified(doubt),
            };
            match response.status().as_u16() {
                200..=299 => return Answer::Alive,
                status @ (404 | 410) => return Answer::Dead(status),
                301..=303 | 307 | 308 => {
                    match header(&response, "location").and_then(|to| request_url(url.join(to))) {
                        Some(next) => url = next,
                        None => return Answer::Unverified(Doubt::BadRedirect),
                    }
                }
                status => return Answer::Unverified(Doubt::Status(status)),
            }
        }
        Answer::Unverified(Doubt::TooManyRedirects)
    }

    fn request(&self, method: &Method, url: &Url) -> Result<Response<Body>, Doubt> {
        let turn = self.hosts.turn(url.authority())?;
        let result = self.send(method, url);
        match &result {
            Ok(response) => {
                let status = Doubt::Status(response.status().as_u16());
                if status.is_throttling() {
                    turn.failed(
                        &status,
                        header(response, "retry-after")
                            .and_then(|value| retry_after(value, SystemTime::now())),
                    );
                } else {
                    turn.answered();
                }
            }
            Err(doubt) if doubt.may_pass() => turn.failed(doubt, None),
            Err(_) => {}
        }
        result
    }

    /// Makes one request. The body is never read.
    fn send(&self, method: &Method, url: &Url) -> Result<Response<Body>, Doubt> {
        let request = Request::builder()
            .method(method)
            .uri(escaped(url))
            .body(())
            .map_err(|_| Doubt::Unusable)?;
        let proxy = if url.scheme() == "https" { &self.https_proxy } else { &self.http_proxy };
        let agent = match proxy.as_ref().filter(|_| !self.options.proxies.exempts(url)) {
            None => &self.direct,
            Some(agent) => {
                let agent = agent.as_ref().map_err(Doubt::clone)?;
                // A proxy looks the name up itself, so all that can be vetted is this computer's answer.
                if let Some(guard) = &self.guard {
                    let timeout = NextTimeout {
                        after: self.options.timeout.into(),
                        ..NextTimeout::default()
                    };
                    guard.resolve(request.uri(), agent.config(), timeout).map_err(doubt)?;
                }
                agent
            }
        };
        agent.run(request).map_err(doubt)
    }
}

/// The URL as it is requested, if it is a web address. Credentials from a model are never sent.
pub(super) fn request_url(url: Result<Url, url::ParseError>) -> Option<Url> {
    let mut url = url.ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    url.set_fragment(None);
    url.set_username("").ok()?;
    url.set_password(None).ok()?;
    Some(url)
}

/// Encodes what browsers leave as it is but HTTP does not allow.
fn escaped(url: &Url) -> String {
    let escape = |text: String, c: char| text.replace(c, &format!("%{:02X}", u32::from(c)));
    "\\^`{|}".chars().fold(url.to_string(), escape)
}

fn header<'r>(response: &'r Response<Body>, name: &str) -> Option<&'r str> {
    str::from_utf8(response.headers().get(name)?.as_bytes()).ok()
}

/// The pause that a `Retry-After` header asks for, in seconds or up to a date.
pub(super) fn retry_after(value: &str, now: SystemTime) -> Option<Duration> {
    let value = value.trim();
    if !value.is_empty() && value.bytes().all(|b| b.is_ascii_digit()) {
        return Some(value.parse().map_or(Duration::MAX, Duration::from_secs));
    }
    Some(httpdate::parse_http_date(value).ok()?.duration_since(now).unwrap_or_default())
}

fn doubt(error: ureq::Error) -> Doubt {
    match error {
        ureq::Error::Timeout(_) => Doubt::Timeout,
        ureq::Error::HostNotFound => Doubt::UnknownHost,
        ureq::Error::Other(error) if error.is::<Refused>() => Doubt::Private,
        ureq::Error::Io(error) if error.kind() == io::ErrorKind::InvalidData => {
            Doubt::Protocol(error.to_string())
        }
        ureq::Error::Io(error) => Doubt::Connection(error.to_string()),
        ureq::Error::ConnectionFailed => Doubt::Connection(error.to_string()),
        error => Doubt::Protocol(error.to_string()),
    }
}
