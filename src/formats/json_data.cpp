#include "formats/json_data.hpp"

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

namespace subdef::formats {
namespace {

using Json = nlohmann::json;

/// The parser tells no positions, so this iterator does.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  Cursor& operator++() {
    *reached = ++at;
    return *this;
  }
  bool operator==(const Cursor& other) const { return at == other.at; }

  const char* at;
  const char** reached;
};

class Builder final : public Json::json_sax_t {
 public:
  Builder(const model::Sources& sources, std::uint32_t file, const model::Stop& stop)
      : sources_(sources), file_(file), stop_(stop), text_(sources.text(file)), reached_(text_.data()) {}

  Data build() {
    Json::sax_parse(Cursor{text_.data(), &reached_}, Cursor{text_.data() + text_.size(), &reached_}, this,
                    Json::input_format_t::json, true, true);
    return std::move(root_);
  }

  bool null() override { return add(Data::Kind::null, ""); }
  bool boolean(bool value) override { return add(Data::Kind::boolean, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(Data::Kind::number, std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(Data::Kind::number, std::to_string(value)); }
  bool number_float(number_float_t, const string_t& text) override {
    std::string plain = text;
    std::replace(plain.begin(), plain.end(), ',', '.');  // the library writes the locale's decimal mark
    return add(Data::Kind::number, std::move(plain));
  }
  bool string(string_t& text) override { return add(Data::Kind::string, std::move(text)); }
  bool binary(binary_t&) override { return false; }
  bool start_object(std::size_t) override { return open(Data::Kind::object); }
  bool start_array(std::size_t) override { return open(Data::Kind::array); }
  bool key(string_t& name) override {
    key_ = std::move(name);
    next_start();
    return true;
  }
  bool end_object() override {
    std::vector<const Data*> members;
    for (const Data& member : open_.back()->items) members.push_back(&member);
    std::stable_sort(members.begin(), members.end(), [](const Data* a, const Data* b) { return a->key < b->key; });
    for (std::size_t i = 1; i < members.size(); ++i) {
      if (members[i]->key != members[i - 1]->key) continue;
      sources_.fail({file_, members[i]->offset}, "the key '" + members[i]->key + "' is given twice");
    }
    return end_array();
  }
  bool end_array() override {
    open_.pop_back();
    next_start();
    return true;
  }
  bool parse_error(std::size_t position, const std::string&, const Json::exception& error) override {
    constexpr std::size_t kLongestMessage = 160;
    std::string message = error.what();
    const std::size_t dash = message.find(" - ");
    message = message.substr(dash != std::string::npos ? dash + 3 : message.find("] ") + 2);
    message.resize(std::min({message.size(), message.find("; last read"), kLongestMessage}));
    const auto offset = static_cast<std::uint32_t>(std::clamp<std::size_t>(position, 1, text_.size() + 1) - 1);
    sources_.fail({file_, offset}, "this is not valid JSON: " + message);
  }

 private:
  /// Where the token that was just read began.
  std::uint32_t next_start() {
    const std::size_t start = std::min(text_.find_first_not_of(" \t\n,:", consumed_), text_.size());
    consumed_ = reached_ - text_.data();
    return static_cast<std::uint32_t>(start);
  }

  bool add(Data::Kind kind, std::string text) {
    if (stop_.requested()) throw model::Interrupted{};
    Data& data = open_.empty() ? root_ : open_.back()->items.emplace_back();
    data = {kind, next_start(), std::exchange(key_, {}), std::move(text), {}};
    return true;
  }

  bool open(Data::Kind kind) {
    constexpr std::size_t kMaxDepth = 200;
    add(kind, "");
    open_.push_back(open_.empty() ? &root_ : &open_.back()->items.back());
    if (open_.size() > kMaxDepth) sources_.fail({file_, open_.back()->offset}, "this is nested more than 200 deep");
    return true;
  }

  const model::Sources& sources_;
  std::uint32_t file_;
  const model::Stop& stop_;
  std::string_view text_;
  const char* reached_;
  std::size_t consumed_ = 0;
  Data root_;
  std::vector<Data*> open_;
  std::string key_;
};

}  // namespace

Data parse_json(const model::Sources& sources, std::uint32_t file, const model::Stop& stop) {
  return Builder(sources, file, stop).build();
}

}  // namespace subdef::formats
