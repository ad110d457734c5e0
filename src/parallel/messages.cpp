// Every number is written in base 128, low digits first, with its sign in the lowest bit. So small numbers take one
// byte, and machines of any byte order agree.
#include "parallel/messages.hpp"

#include <bit>
#include <stdexcept>

namespace subdef::parallel {
namespace {

[[noreturn]] void damaged() {
  throw std::runtime_error("a record of the checkpoint or a message of the cluster is damaged");
}

class Writer {
 public:
  template <class Number>
  void number(Number field) {
    const auto value = static_cast<std::int64_t>(field);
    std::uint64_t bits = static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63);
    for (; bits >= 128; bits >>= 7) bytes += static_cast<char>(bits | 128);
    bytes += static_cast<char>(bits);
  }
  void real(double field) { number(std::bit_cast<std::int64_t>(field)); }
  template <class List>
  void size(const List& list) {
    number(list.size());
  }

  std::string bytes;
};

class Reader {
 public:
  explicit Reader(std::string_view bytes) : bytes_(bytes) {}

  template <class Number>
  void number(Number& field) {
    field = static_cast<Number>(next());
  }
  void real(double& field) { field = std::bit_cast<double>(next()); }
  template <class List>
  void size(List& list) {
    const auto count = static_cast<std::size_t>(next());
    if (count > bytes_.size()) damaged();
    list.resize(count);
  }

  bool has_ended() const { return bytes_.empty(); }

 private:
  std::int64_t next() {
    std::uint64_t bits = 0;
    for (int shift = 0; shift < 64 && !bytes_.empty(); shift += 7) {
      const auto byte = static_cast<unsigned char>(bytes_.front());
      bytes_.remove_prefix(1);
      bits |= std::uint64_t{byte & 127U} << shift;
      if (byte < 128) return static_cast<std::int64_t>(bits >> 1 ^ (0 - (bits & 1)));
    }
    damaged();
  }

  std::string_view bytes_;
};

// Each of these both writes and reads, so the two cannot drift apart.

void pass_numbers(auto& stream, auto& list) {
  stream.size(list);
  for (auto& each : list) stream.number(each);
}

void pass_lists(auto& stream, auto& lists) {
  stream.size(lists);
  for (auto& list : lists) pass_numbers(stream, list);
}

void pass_subproblems(auto& stream, auto& subproblems, bool with_ids) {
  stream.size(subproblems);
  for (auto& subproblem : subproblems) {
    pass_numbers(stream, subproblem.words);
    stream.real(subproblem.bound);
    if (!with_ids) continue;
    stream.number(subproblem.id);
    stream.number(subproblem.depth);
  }
}

/// All but `finished` and `tally`.
void pass_report(auto& stream, auto& report, bool with_ids) {
  pass_lists(stream, report.findings);
  pass_subproblems(stream, report.rest, with_ids);
  stream.number(report.doubted);
  stream.number(report.work);
  stream.number(report.nodes);
  stream.number(report.microseconds);
  stream.number(report.worker);
  pass_numbers(stream, report.shared);
  stream.number(report.exit);
  pass_numbers(stream, report.text);
}

void pass_message(auto& stream, auto& message) {
  stream.number(message.kind);
  stream.number(message.sender);
  stream.number(message.amount);
  pass_subproblems(stream, message.subproblems, true);
  pass_lists(stream, message.shared);
  pass_numbers(stream, message.report.finished);
  stream.number(message.report.tally);
  pass_report(stream, message.report, true);
  stream.number(message.is_idle);
}

}  // namespace

void expect_sound(bool is_sound) {
  if (!is_sound) damaged();
}

std::string encode(const Message& message) {
  Writer writer;
  pass_message(writer, message);
  return std::move(writer.bytes);
}

// A record of format 1 starts with the one subproblem that it finishes, or -1. Format 2 may add a tally and further
// subproblems at the end.
std::string encode(const Report& report) {
  Writer writer;
  writer.number(report.finished.empty() ? -1 : report.finished[0]);
  pass_report(writer, report, false);
  if (report.tally != 0 || report.finished.size() > 1) {
    writer.number(report.tally);
    for (std::size_t i = 1; i < report.finished.size(); ++i) writer.number(report.finished[i]);
  }
  return std::move(writer.bytes);
}

Message decode_message(std::string_view bytes) {
  Reader reader(bytes);
  Message message;
  pass_message(reader, message);
  return message;
}

Report decode_report(std::string_view bytes) {
  Reader reader(bytes);
  Report report;
  reader.number(report.finished.emplace_back());
  if (report.finished[0] == -1) report.finished.clear();
  pass_report(reader, report, false);
  if (!reader.has_ended()) reader.number(report.tally);
  while (!reader.has_ended()) reader.number(report.finished.emplace_back());
  return report;
}

}  // namespace subdef::parallel
