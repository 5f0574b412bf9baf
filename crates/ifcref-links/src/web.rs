//! The form of web addresses. What a browser opens as meant (spaces, accents) is no fault.

use std::{
    borrow::Cow,
    net::{Ipv4Addr, Ipv6Addr},
};

use crate::{
    extensions::is_listed,
    path::{SEPARATORS, escape_at, strip_prefix_ignoring_case},
};

/// What follows an exact, lower-case `http://` or `https://`.
#[inline]
pub(crate) fn after_scheme(text: &str) -> Option<&str> {
    text.strip_prefix("https://").or_else(|| text.strip_prefix("http://"))
}

/// Whether this is the common URL that is well-formed and its own key. `false` decides nothing.
#[inline]
pub(crate) fn is_plain(text: &str) -> bool {
    let Some(rest) = after_scheme(text) else { return false };
    let rest = rest.as_bytes();
    let mut previous = b'.';
    for &byte in rest {
        if byte == b'/' {
            break;
        }
        if !HOST_BYTES[usize::from(byte)] || (byte == b'.' && previous == b'.') {
            return false;
        }
        previous = byte;
    }
    // Without an early exit this compiles to vector instructions.
    let is_odd = |b: u8| (b <= b' ') | (b == b'#') | (b == b'%') | (b == b'\\') | (b >= 0x7f);
    previous.is_ascii_lowercase()
        && !rest.starts_with(b"http")
        && !rest.iter().fold(false, |odd, &byte| odd | is_odd(byte))
}

static HOST_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = matches!(byte as u8, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-');
        byte += 1;
    }
    table
};

/// Whether the text is meant as an http(s) address, even with a typing slip in the scheme.
pub(crate) fn is_attempted(text: &str) -> bool {
    const SLIPS: &[&str] = &[
        "htp", "htps", "htpp", "htpps", "htttp", "htttps", "hhttp", "hhttps", "ttp", "ttps",
        "httpss",
    ];
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let scheme = &text[..text.len() - rest.len()];
    if is_listed(scheme, &["http", "https"]) {
        rest.starts_with(':') && !rest.starts_with(": ")
            || [": //", " ://", ";//", "//"].iter().any(|s| rest.starts_with(s))
    } else {
        rest.starts_with("://") && is_listed(scheme, SLIPS)
    }
}

/// Whether the text is an address as people write it down: `www.example.org/a.pdf`.
pub(crate) fn lacks_scheme(text: &str) -> bool {
    resembles_host(text.split(['/', '?', '#']).next().unwrap_or(text))
}

pub(crate) fn resembles_host(name: &str) -> bool {
    const DOMAINS: &[&str] = &[
        "com", "org", "net", "gov", "edu", "info", "io", "eu", "uk", "de", "fr", "nl", "ch", "at",
        "be", "se", "dk", "fi", "au", "nz", "jp", "cn", "br",
    ];
    let Some((before, last)) = name.rsplit_once('.') else { return false };
    let is_www = strip_prefix_ignoring_case(before, "www.").is_some();
    !before.is_empty()
        && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-' || b == b'.')
        && (is_www
            || DOMAINS.contains(&last)
            || name.parse::<Ipv4Addr>().is_ok_and(|ip| ip.is_private()))
}

/// The well-formed address that a malformed one becomes when its start is put right.
pub(crate) fn meant(text: &str) -> Option<String> {
    let (mut scheme, mut rest) = ("https", text);
    for _ in 0..2 {
        if is_attempted(rest) {
            let after = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic());
            scheme = if rest[..rest.len() - after.len()].ends_with(['s', 'S']) {
                "https"
            } else {
                "http"
            };
            rest = after.trim_start_matches([':', ';', ' ', '/', '\\']);
        }
    }
    let meant = format!("{scheme}://{rest}");
    Address::parse(&meant).is_ok().then_some(meant)
}

/// An address cut into the parts that are judged apart.
pub(crate) struct Address<'a> {
    scheme: &'a str,
    slashes: &'a str,
    authority: &'a str,
    path: &'a str,
    /// The query and the fragment, where a backslash is data.
    tail: &'a str,
}

impl<'a> Address<'a> {
    /// Cuts up a trimmed address, or says why no browser would open it.
    pub(crate) fn parse(text: &'a str) -> Result<Self, &'static str> {
        const START: &str = "it does not start with http:// or https://";
        let (scheme, rest) = text.split_once(':').ok_or(START)?;
        let (slashes, rest) = rest.split_at(rest.len() - rest.trim_start_matches(SEPARATORS).len());
        if !is_listed(scheme, &["http", "https"]) || slashes.len() != 2 {
            return Err(START);
        }
        let (host, _) = rest.split_once(SEPARATORS).unwrap_or_default();
        if is_listed(host.trim_end_matches(':'), &["http", "https"]) {
            return Err("it starts with http twice");
        }
        if text.contains(char::is_control) {
            return Err("it holds a line break or another control character");
        }
        let (rest, tail) = rest.split_at(rest.find(['?', '#']).unwrap_or(rest.len()));
        let (authority, path) = rest.split_at(rest.find(SEPARATORS).unwrap_or(rest.len()));
        check_authority(authority)?;
        if path.match_indices('%').any(|(at, _)| escape_at(path, at).is_none()) {
            return Err("it has a % that starts no escape (a per cent sign is written %25)");
        }
        Ok(Self { scheme, slashes, authority, path, tail })
    }

    /// The address with forward slashes, if it has backslashes that a browser reads as such.
    pub(crate) fn without_backslashes(&self) -> Option<String> {
        let Self { scheme, slashes, authority, path, tail } = self;
        (slashes.contains('\\') || path.contains('\\'))
            .then(|| format!("{scheme}://{authority}{}{tail}", path.replace('\\', "/")))
    }

    /// What is asked of the server, normalized. `text` is what was parsed.
    pub(crate) fn key(&self, text: &'a str) -> Cow<'a, str> {
        let fragment = self.tail.find('#').map_or(0, |at| self.tail.len() - at);
        let (user, host) =
            self.authority.split_at(self.authority.rfind('@').map_or(0, |at| at + 1));
        let has_capital = |part: &str| part.bytes().any(|b| b.is_ascii_uppercase());
        let is_usual = self.slashes == "//"
            && !self.path.contains('\\')
            && !has_capital(self.scheme)
            && !has_capital(host);
        if is_usual {
            return Cow::Borrowed(&text[..text.len() - fragment]);
        }
        let (scheme, host) = (self.scheme.to_ascii_lowercase(), host.to_ascii_lowercase());
        let query = &self.tail[..self.tail.len() - fragment];
        Cow::Owned(format!("{scheme}://{user}{host}{}{query}", self.path.replace('\\', "/")))
    }
}

fn check_authority(authority: &str) -> Result<(), &'static str> {
    let host = authority.rsplit('@').next().unwrap_or(authority);
    let (host, port) =
        host.rsplit_once(':').filter(|(_, port)| !port.contains(']')).unwrap_or((host, ""));
    let is_number = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
    if host.is_empty() {
        return Err("it names no server");
    }
    if !is_number(port) || !port.is_empty() && port.parse::<u16>().is_err() {
        return Err("what follows the colon after the server's name is not a port number");
    }
    if host.contains(char::is_whitespace) {
        return Err("the server's name has a space in it");
    }
    let name = host.strip_suffix('.').unwrap_or(host);
    let is_valid = if let Some(inner) = host.strip_prefix('[') {
        inner.strip_suffix(']').is_some_and(|ip| ip.parse::<Ipv6Addr>().is_ok())
    } else if name.split('.').all(is_number) {
        name.parse::<Ipv4Addr>().is_ok()
    } else {
        let is_allowed =
            |c: char| !c.is_ascii() || c.is_ascii_alphanumeric() || c == '-' || c == '_';
        name.split('.').all(|label| !label.is_empty() && label.chars().all(is_allowed))
    };
    if is_valid { Ok(()) } else { Err("the server's name is not a valid one") }
}
