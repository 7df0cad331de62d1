//! What a company brings to the journal.

use prost::Message;
use serde::{Serialize, de::DeserializeOwned};
use tailpact_shared_model::Faults;

/// One side's state in one negotiation. It is stored by field name, so a field may be added with a
/// default; any other change needs a new schema version.
pub trait Party: Default + Serialize + DeserializeOwned + Send + 'static {
    type Case: Message + Default + 'static;
    type Problem: TryFrom<Self::Case, Error = Faults> + Send + Sync + 'static;
    /// Its clients are companies that know nothing of each other, so each has ids of its own.
    #[doc(hidden)]
    const HAS_CUSTOMERS: bool = false;
}
