//! Reads the proxy variables. ureq's own reading uses one proxy for both schemes, and goes direct when
//! a setting cannot be used.

use std::fmt;

use url::Url;

/// Which proxy serves which URL.
#[derive(Clone)]
pub(super) struct Proxies {
    pub(super) http: Option<String>,
    pub(super) https: Option<String>,
    exempt: Vec<String>,
}

impl Proxies {
    /// As `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy` say, in lower or else upper case.
    pub(super) fn from_env() -> Self {
        Self::from_variables(|name| std::env::var(name).ok())
    }

    pub(super) fn from_variables(variable: impl Fn(&str) -> Option<String>) -> Self {
        let get = |name: &str| {
            [name, &name.to_uppercase()]
                .into_iter()
                .filter_map(&variable)
                .find(|value| !value.is_empty())
        };
        let no_proxy = get("no_proxy").unwrap_or_default().to_lowercase();
        Self {
            http: get("http_proxy").or_else(|| get("all_proxy")),
            https: get("https_proxy").or_else(|| get("all_proxy")),
            exempt: no_proxy
                .split([',', ' '])
                .filter(|entry| !entry.is_empty())
                .map(str::to_owned)
                .collect(),
        }
    }

    pub(super) fn exempts(&self, url: &Url) -> bool {
        let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
        self.exempt.iter().any(|entry| {
            let domain = entry.trim_start_matches(['*', '.']).trim_matches(['[', ']']);
            let subdomain = host.strip_suffix(domain);
            entry == "*"
                || entry == url.authority()
                || subdomain.is_some_and(|sub| sub.is_empty() || sub.ends_with('.'))
        })
    }
}

/// Leaves out the addresses, which may hold passwords.
impl fmt::Debug for Proxies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Proxies").field("exempt", &self.exempt).finish_non_exhaustive()
    }
}
