//! A client is a list of names with spaces between. What it stores goes under the first. Any others are names that an
//! earlier release gave its certificates, under which it still has something stored.

/// The name that new things are stored under.
pub fn client_name(client: &str) -> &str {
    client.split(' ').next().unwrap_or_default()
}

/// Whether what is stored under `name` is the client's.
pub fn has_name(client: &str, name: &str) -> bool {
    client.split(' ').any(|known| known == name)
}
