#pragma once

// How JSON messages commonly name their values and state their units. The station and `tocsin
// listen` must agree on it. For this folder only, as json_tree.hpp is.

#include <initializer_list>
#include <string>
#include <vector>

#include "io/wire/telemetry/json_tree.hpp"

namespace tocsin {

/// The text under the first of `keys` that has one; else empty.
std::string text_at(const Json& object, std::initializer_list<const char*> keys);

/// In lower case and without "_", so that "nodeId" and "node_id" are the same.
std::string plain_key(const std::string& key);

/// A string as it stands, and anything else as JSON.
std::string plain_text(const Json& value);

/// "/key", escaped as in RFC 6901.
std::string pointer_step(const std::string& key);

/// True of "value", "v" and "val", which do not say what is measured.
bool is_plain_value_key(const std::string& key);

/// The steps such as "/id=Dam.Level" that pick an array's element by what it is named.
std::vector<std::string> name_steps(const Json& element);

/// The unit that `object` states for its member `key`; else empty.
std::string unit_beside(const Json& object, const std::string& key);

/// True if it has a member such as "q": false, "quality": "Bad" or a bad StatusCode of OPC UA.
bool states_bad_quality(const Json& object);

}  // namespace tocsin
