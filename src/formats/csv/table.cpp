#include "formats/csv/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/csv/cells.hpp"
#include "formats/csv/rows.hpp"

namespace subdef::formats::csv {
namespace {

using Row = std::vector<Cell>;
using Content = Column::Content;

constexpr std::size_t kMostRowsAboveHeader = 200;

struct Header {
  char delimiter = ',';
  Row row;
  std::vector<std::vector<std::size_t>> places;  ///< for each wanted column, the cells that name it
  std::size_t found = 0;
};

std::string quote(const std::string& text) {
  constexpr std::size_t kLongest = 60;
  return text.size() <= kLongest ? "'" + text + "'" : "this cell";
}

/// The cells that name a column: exactly, or else up to case and spacing, or else up to a unit.
std::vector<std::size_t> places_of(const Column& column, const Row& row) {
  const std::string key = header_key(column.name);
  std::vector<std::size_t> places[3];
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i].text == column.name) places[0].push_back(i);
    if (header_key(row[i].text) == key) places[1].push_back(i);
    if (header_key(without_unit(row[i].text)) == key) places[2].push_back(i);
  }
  return places[!places[0].empty() ? 0 : !places[1].empty() ? 1 : 2];
}

class Reader {
 public:
  Reader(const model::Sources& sources, std::uint32_t file, const std::vector<Column>& columns, const model::Stop& stop)
      : sources_(sources), file_(file), text_(sources.text(file)), columns_(columns), stop_(stop) {}

  std::vector<Cell> read(char decimal_mark) {
    find_header();
    check_header();
    const std::optional<std::uint32_t> open_quote = split_rows(text_, header_.delimiter, [&](Row& row) {
      if (stop_.requested()) throw model::Interrupted{};
      if (row[0].offset > header_.row[0].offset) take(row);
      return true;
    });
    if (open_quote) fail(*open_quote, "this quote is never closed");
    const char mark = decimal_mark != 0 ? decimal_mark : infer_decimal_mark();
    for (std::size_t i = 0; i < cells_.size(); ++i) clean(cells_[i], columns_[i % columns_.size()], mark);
    return std::move(cells_);
  }

 private:
  [[noreturn]] void fail(std::uint32_t offset, std::string message) const {
    sources_.fail({file_, std::min(offset, static_cast<std::uint32_t>(text_.size()))}, std::move(message));
  }

  /// The delimiter is the one under which a row names the most columns. A single column needs none.
  void find_header() {
    for (const char delimiter : {';', '\t', ',', '|'}) {
      std::size_t rows = 0;
      split_rows(text_, delimiter, [&](Row& row) {
        Header candidate{delimiter, row, {}, 0};
        for (const Column& column : columns_) {
          candidate.found += candidate.places.emplace_back(places_of(column, row)).empty() ? 0 : 1;
        }
        const bool is_complete = candidate.found == columns_.size();
        if (std::pair(candidate.found, row.size()) > std::pair(header_.found, header_.row.size())) {
          header_ = std::move(candidate);
        }
        return !is_complete && ++rows < kMostRowsAboveHeader;
      });
    }
  }

  void check_header() const {
    if (header_.row.empty()) fail(0, "the file has no header row");
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::vector<std::size_t>& places = header_.places[i];
      const std::string& name = columns_[i].name;
      if (places.size() > 1) fail(header_.row[places[1]].offset, fmt::format("two columns are named '{}'", name));
      for (std::size_t j = 0; j < i && !places.empty(); ++j) {
        if (header_.places[j] != places) continue;
        fail(header_.row[places[0]].offset, fmt::format("this column could be '{}' or '{}'", columns_[j].name, name));
      }
      if (!places.empty()) continue;
      std::vector<std::string> headers;
      for (const Cell& cell : header_.row) headers.push_back(cell.text);
      const std::string nearest = model::nearest_name(name, headers);
      fail(header_.row[0].offset, fmt::format("no header names the column '{}'{}", name,
                                              nearest.empty() ? "" : "; the nearest is " + quote(nearest)));
    }
  }

  void take(Row& row) {
    const auto is_blank = [](const Cell& cell) { return cell.text.empty(); };
    const auto same_text = [](const Cell& a, const Cell& b) { return a.text == b.text; };
    const auto is_missing = [&](const auto& places) { return places[0] >= row.size() || is_blank(row[places[0]]); };
    const bool is_comment = row.size() < header_.row.size() && row[0].text.starts_with('#');
    if (is_comment || std::all_of(header_.places.begin(), header_.places.end(), is_missing) ||
        std::equal(row.begin(), row.end(), header_.row.begin(), header_.row.end(), same_text)) {
      return;
    }
    const std::size_t filled = std::find_if_not(row.rbegin(), row.rend(), is_blank).base() - row.begin();
    if (filled > header_.row.size()) {
      fail(row[header_.row.size()].offset,
           fmt::format("this row has {} cells, but the header has {}; a cell with '{}' in it needs quotes", filled,
                       header_.row.size(), header_.delimiter));
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::size_t place = header_.places[i][0];
      if (place >= row.size() && (columns_[i].content != Content::text || row.size() == 1)) {
        fail(row.back().offset, fmt::format("this row ends before the column '{}'", columns_[i].name));
      }
      cells_.push_back(place < row.size() ? std::move(row[place]) : Cell{"", row.back().offset});
    }
  }

  /// `8,1` and `1.234,5` read one way only, and so settle how `1,234` reads.
  char infer_decimal_mark() const {
    const Cell* by_point = nullptr;
    const Cell* by_comma = nullptr;
    const Cell* either_way = nullptr;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell& cell = cells_[i];
      const Content content = columns_[i % columns_.size()].content;
      if (content == Content::text || cell.text.find_first_of(".,") == std::string::npos) continue;
      const bool has_comma = cell.text.find(',') != std::string::npos;
      bool point_fits = plain_number(cell.text, '.').has_value();
      bool comma_fits = plain_number(cell.text, ',').has_value();
      if (point_fits && comma_fits) {
        // An integer has no fraction, and with commas between cells a point is the standard decimal mark.
        const bool groups = content == Content::integer && cell.text.find("000") == std::string::npos;
        const bool is_standard = !has_comma && (header_.delimiter == ',' || header_.row.size() == 1);
        if (groups) (has_comma ? comma_fits : point_fits) = false;
        if (!groups && !is_standard && either_way == nullptr) either_way = &cell;
      }
      if (point_fits && !comma_fits && by_point == nullptr) by_point = &cell;
      if (comma_fits && !point_fits && by_comma == nullptr) by_comma = &cell;
    }
    constexpr std::string_view kRemedy = R"(write decimal "." or decimal "," after the table's file name)";
    if (by_point != nullptr && by_comma != nullptr) {
      fail(std::max(by_point->offset, by_comma->offset),
           fmt::format("{} has a decimal point but {} a decimal comma; a file must keep to one", quote(by_point->text),
                       quote(by_comma->text)));
    }
    if (by_point == nullptr && by_comma == nullptr && either_way != nullptr) {
      fail(either_way->offset,
           fmt::format("{} may have a decimal mark or a thousands separator; {}", quote(either_way->text), kRemedy));
    }
    return by_comma != nullptr ? ',' : '.';
  }

  void clean(Cell& cell, const Column& column, char decimal_mark) const {
    if (stop_.requested()) throw model::Interrupted{};
    std::optional<std::string> plain;
    if (column.content == Content::text) {
      plain = plain_text(std::move(cell.text));
    } else if (cell.text.empty()) {
      fail(cell.offset, fmt::format("the cell in the column '{}' is empty", column.name));
    } else if (column.content != Content::boolean) {
      plain = plain_number(cell.text, decimal_mark);
    } else if (const std::optional<bool> truth = plain_boolean(cell.text)) {
      plain = *truth ? "true" : "false";
    }
    if (!plain) {
      fail(cell.offset, fmt::format("{} in the column '{}' is not {}", quote(cell.text), column.name,
                                    column.content == Content::boolean ? "true or false" : "a number"));
    }
    cell.text = std::move(*plain);
  }

  const model::Sources& sources_;
  std::uint32_t file_;
  std::string_view text_;
  const std::vector<Column>& columns_;
  const model::Stop& stop_;
  Header header_;
  std::vector<Cell> cells_;
};

}  // namespace

std::vector<Cell> read_table(const model::Sources& sources, std::uint32_t file, const std::vector<Column>& columns,
                             char decimal_mark, const model::Stop& stop) {
  return Reader(sources, file, columns, stop).read(decimal_mark);
}

}  // namespace subdef::formats::csv
