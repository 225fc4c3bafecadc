//! Makes `initialize` acceptable to lsp-types, whose enumerations are closed where the protocol's are open.

use lsp_types::InitializeParams;
use serde_json::Value;
use serde_path_to_error::Segment;
use tower_lsp::jsonrpc::Request;

/// Each costs a reading of the whole message. A client of a later protocol has a handful.
const MOST_REMOVALS: usize = 200;

/// Leaves out what cannot be read, such as a value of a later protocol, which would otherwise fail the connection.
pub(super) fn without_the_unknown(request: Request) -> Request {
    let (Some(id), Some(mut params)) = (request.id().cloned(), request.params().cloned()) else { return request };
    for _ in 0..MOST_REMOVALS {
        let Err(error) = serde_path_to_error::deserialize::<_, InitializeParams>(&params) else { break };
        if remove(&mut params, &error.path().iter().collect::<Vec<_>>()).is_none() {
            return request;
        }
    }
    Request::build(request.method().to_string()).id(id).params(params).finish()
}

fn remove(mut value: &mut Value, path: &[&Segment]) -> Option<Value> {
    let (last, way) = path.split_last()?;
    for segment in way {
        value = match segment {
            Segment::Seq { index } => value.get_mut(index)?,
            Segment::Map { key } => value.get_mut(key)?,
            _ => return None,
        };
    }
    match (value, last) {
        (Value::Array(items), &&Segment::Seq { index }) if index < items.len() => Some(items.remove(index)),
        (Value::Object(members), Segment::Map { key }) => members.remove(key),
        _ => None,
    }
}
