// Tables and matrices that come from a file.
#include <fmt/core.h>

#include <algorithm>

#include "formats/tables/matrix.hpp"
#include "formats/tables/open.hpp"
#include "formats/tables/table.hpp"
#include "formats/text.hpp"
#include "language/expand/expander.hpp"
#include "language/program/files.hpp"
#include "language/values/choice.hpp"
#include "language/values/keys.hpp"

namespace subdef::language {
namespace {

namespace tables = formats::tables;
using Content = tables::Column::Content;

Content content_of(const Context& context, const Value& sample) {
  if (context.is_date(sample)) return Content::date;
  return sample.tag == Tag::boolean ? Content::boolean : sample.tag == Tag::known ? Content::integer : Content::text;
}

Content content_of(const Context& context, const Type& type) {
  return underlying(type).kind == Type::Kind::real ? Content::real : content_of(context, sample_of(type));
}

}  // namespace

/// The file of a `from` clause and how to read it.
struct Expander::DataFile {
  std::string path;
  tables::SheetChoice choice;
  tables::Conventions conventions;
};

/// The caller's text for a table or a matrix, if it has one.
const std::string* Expander::given_rows(const Declaration& declared) const {
  const auto found = options_.tables.find(text(declared.name));
  return found == options_.tables.end() ? nullptr : &found->second;
}

void Expander::check_given_tables() {
  std::vector<std::string> names;
  for (const Declaration* declared : program_.globals()) {
    const bool is_matrix = declared->role == Declaration::Role::constant && declared->extra;
    if (is_matrix || declared->role == Declaration::Role::table) names.push_back(text(declared->name));
  }
  for (const auto& [name, rows] : options_.tables) {
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    syntax_.diagnostics.report({}, fmt::format("the model has no table or matrix '{}'{}", name, suggest(name, names)));
  }
}

Expander::DataFile Expander::data_file(const Declaration& declared) {
  if (given_rows(declared) != nullptr) {
    DataFile given{"<" + text(declared.name) + ">", {}, {}};
    given.conventions.decimal_mark = '.';
    given.conventions.mentions = [this](const std::string& label) { return program_.mentions(label); };
    return given;
  }
  const auto setting = [&](FileClause clause) {
    const Node& node = declared.extra[clause];
    if (!node) return std::string();
    const Value value = evaluate(node, nullptr);
    context_.at = node.position();
    return clause == kSheetClause && value.tag == Tag::known ? context_.label(value) : context_.constant_text(value);
  };
  DataFile file;
  const std::string mark = setting(kDecimalClause);
  if (declared.extra[kDecimalClause] && mark != "." && mark != ",") context_.fail(R"(the decimal mark is "." or ",")");
  file.conventions.decimal_mark = mark[0];
  if (const std::string order = setting(kDatesClause); declared.extra[kDatesClause]) {
    if (order != "dmy" && order != "mdy" && order != "ymd")
      context_.fail(R"(the order of dates is "dmy", "mdy" or "ymd")");
    file.conventions.date_order = order == "dmy"   ? tables::DateOrder::day_first
                                  : order == "mdy" ? tables::DateOrder::month_first
                                                   : tables::DateOrder::year_first;
  }
  file.conventions.mentions = [this](const std::string& label) { return program_.mentions(label); };
  file.choice = {setting(kSheetClause), text(declared.name), {}};
  const std::string name = setting(kFileName);
  // A name that was given on the command line may well be relative to the working folder.
  LoadOptions places = options_;
  if (declared.extra[kFileName].form != Form::string && !given_.empty()) places.import_folders.emplace_back(".");
  file.path =
      find_file(name, syntax_.sources.name(declared.position.file), places, context_.at, syntax_.diagnostics).path;
  return file;
}

/// Runs a reader, and tells with each of its errors which declaration asked for the file.
std::vector<Expander::FileCell> Expander::read_cells(
    const Declaration& declared, const DataFile& file,
    const std::function<tables::Selection(const tables::Sheet&)>& read) {
  try {
    const std::string* rows = given_rows(declared);
    const tables::Sheet sheet =
        rows != nullptr
            ? tables::Sheet(syntax_.sources, file.path, formats::decode_text(*rows, file.path, {}), syntax_.stop)
            : tables::open_sheet(syntax_.sources, file.path, file.choice, options_.encoding, syntax_.stop);
    tables::Selection selection = read(sheet);
    for (Diagnostic& warning : selection.warnings) syntax_.diagnostics.warn(std::move(warning));
    std::vector<FileCell> cells;
    for (tables::Cell& cell : selection.cells)
      cells.push_back({std::move(cell.text), {sheet.file(), cell.offset}, cell.kind == tables::Cell::Kind::blank});
    return cells;
  } catch (const InputError& error) {
    for (Diagnostic diagnostic : error.diagnostics()) {
      diagnostic.notes.push_back(fmt::format("in the {} '{}' at {}",
                                             declared.role == Declaration::Role::table ? "table" : "matrix",
                                             text(declared.name), syntax_.diagnostics.place(declared.position)));
      syntax_.diagnostics.report(std::move(diagnostic));
    }
    throw Abandoned{};
  }
}

/// The type of what a file has for a column: for a reference to a table, that of its key.
const Type& Expander::written_type(const Type& column) {
  const Declaration* other = table_of(column);
  return other == nullptr ? underlying(column) : written_type(*table(*other).types[0]);
}

void Expander::read_table_file(const Declaration& declared, LoadedTable& loaded) {
  std::vector<tables::Column> columns;
  for (std::size_t i = 0; i < loaded.types.size(); ++i) {
    const Declaration& column = *declared.arguments[i];
    columns.push_back({text(column.name), content_of(context_, written_type(*loaded.types[i])), bool{column.value}});
  }
  DataFile file = data_file(declared);
  file.choice.is_header = [&](const tables::Row& row) { return tables::names_all(row, columns); };
  const std::vector<FileCell> cells = read_cells(
      declared, file, [&](const tables::Sheet& sheet) { return tables::read_table(sheet, columns, file.conventions); });
  // Coded column by column, each column's strings form a range, which is cheap to offer to many variables.
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (underlying(*loaded.types[column]).kind != Type::Kind::string) continue;
    for (std::size_t i = column; i < cells.size(); i += columns.size()) context_.strings.code(cells[i].text);
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::size_t column = i % columns.size();
    add_cell(loaded, file_value(cells[i], declared.arguments[column]->value, written_type(*loaded.types[column])));
  }
}

/// Leaves the current position at the cell.
Value Expander::file_value(const FileCell& cell, const Node& if_blank, const Type& type) {
  const Value value = cell.is_blank ? evaluate(if_blank, nullptr) : Value();
  context_.at = cell.position;
  return cell.is_blank ? value : from_text(cell.text, type);
}

Value Expander::read_matrix_file(const Declaration& declared, const Type& type) {
  const Type& row_type = *type.inner;
  if (declared.type.form != Form::array_type || declared.type[0].form != Form::array_type ||
      underlying(*row_type.inner).kind > Type::Kind::label)
    context_.fail(
        "a file gives a matrix of single values, as in array[Row, Column] of real; for anything else, declare a table");
  const auto axis_of = [&](const Type& array, const Node& written) {
    tables::MatrixAxis axis{written.symbol == "int"_s    ? Content::integer
                            : written.symbol == "date"_s ? Content::date
                                                         : Content::text,
                            std::nullopt};
    if (!array.dimension) return axis;
    const Array indices{{}, array.dimension->first, array.dimension->enumeration, array.dimension->keys};
    context_.check_size(array.dimension->size, "items of an array");
    axis.labels.emplace();
    for (std::size_t i = 0; i < array.dimension->size; ++i) {
      const Value key = key_in(context_, indices.keys ? indices.keys->members[i] : index_value(context_, indices, i));
      axis = {content_of(context_, key), std::move(axis.labels)};
      axis.labels->push_back(context_.label(key));
    }
    return axis;
  };
  tables::MatrixAxis down = axis_of(type, declared.type[1]), across = axis_of(row_type, declared.type[0][1]);
  const Type& cell_type = underlying(*row_type.inner);
  const Node& if_blank = declared.extra[kDefaultClause];
  DataFile file = data_file(declared);
  file.choice.is_header = [](const tables::Row& row) { return row.size() > 1; };
  const std::vector<FileCell> cells = read_cells(declared, file, [&](const tables::Sheet& sheet) {
    return tables::read_matrix(
        sheet, down, across, {text(declared.name), content_of(context_, cell_type), bool{if_blank}}, file.conventions);
  });

  const auto keys_of = [&](const Type& array, const tables::MatrixAxis& axis) {
    if (array.dimension) return array.dimension->keys;
    const TypePtr label_type =
        axis.content == Content::date
            ? named_type(program_.date(), nullptr, Detail::shape)
            : plain_types_[static_cast<int>(axis.content == Content::text ? Type::Kind::string : Type::Kind::integer)];
    Values members;
    for (const std::string& label : *axis.labels) members.push_back(from_text(label, *label_type));
    return declare_keys(context_, std::move(members), true);
  };
  Array matrix{{}, 1, 0, keys_of(type, down)};
  const std::shared_ptr<const Keys> column_keys = keys_of(row_type, across);
  for (auto cell = cells.begin(); matrix.items.size() < down.labels->size();) {
    Array row{{}, 1, 0, column_keys};
    while (row.items.size() < across.labels->size())
      row.items.push_back(checked_cell(file_value(*cell++, if_blank, cell_type), *row_type.inner));
    matrix.items.push_back(Value::of(std::move(row)));
  }
  return Value::of(std::move(matrix));
}

}  // namespace subdef::language
