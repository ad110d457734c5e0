// JSON objects, written with the command line's own forms of values.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "subdef/json.hpp"

namespace subdef::studio {

class Object {
 public:
  template <class Value>
  Object& add(std::string_view name, const Value& value) {
    return put(name, cli::json(value));
  }
  Object& add(std::string_view name, const char* text) { return add(name, std::string(text)); }
  Object& add(std::string_view name, int number) { return put(name, std::to_string(number)); }
  Object& add(std::string_view name, std::size_t number) { return put(name, std::to_string(number)); }
  Object& add(std::string_view name, const Object& object) { return put(name, object.text()); }
  Object& add(std::string_view name, const std::vector<Object>& objects) {
    std::string list;
    for (const Object& object : objects) list.append(list.empty() ? "" : ",") += object.text();
    return put(name, "[" + list + "]");
  }
  /// Takes a value that is JSON already.
  Object& put(std::string_view name, std::string_view json) {
    fields_.append(fields_.empty() ? "\"" : ",\"").append(name).append("\":").append(json);
    return *this;
  }

  std::string text() const { return "{" + fields_ + "}"; }

 private:
  std::string fields_;
};

/// One line of an answer; page/src/protocol.ts lists the types.
inline Object message(const char* type) { return Object().add("type", type); }

}  // namespace subdef::studio
