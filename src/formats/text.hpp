#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "model/run.hpp"

namespace subdef::formats {

/// The largest input file, which keeps every offset in 32 bits even after decoding.
inline constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30;
/// A pipe tells its size only by filling the memory.
inline constexpr std::size_t kMaxStreamBytes = std::size_t{400} << 20;

/// Reads a file, or standard input for "-", and decodes it. Throws InputError, or model::Interrupted once the stop is
/// raised, also while it waits for input.
std::string read_text(const std::string& path, const std::string& encoding, const model::Stop& stop);

/// The same without decoding, for a file that may also be a zip or gzip archive, or a binary `.nl`.
std::string read_bytes(const std::string& path, const model::Stop& stop);

/// Whether the bytes start as the binary form of AMPL's `.nl` does.
bool is_binary_nl(std::string_view bytes);

/// Gives UTF-8 with `\n` line ends and no byte-order mark. Unicode is recognised by itself. Anything else is read as
/// `encoding`, or if that is empty as Windows-1251 or Windows-1252, where the text shows which.
/// Throws InputError about `name` for binary or ambiguous input.
std::string decode_text(std::string bytes, const std::string& name, const std::string& encoding);

}  // namespace subdef::formats
