#include <fmt/core.h>

#include "formats/csv/table.hpp"
#include "formats/text.hpp"
#include "language/expand/expander.hpp"
#include "language/program/files.hpp"
#include "language/values/arithmetic.hpp"

namespace subdef::language {

using Kind = Type::Kind;

const Expander::LoadedTable& Expander::table(const Declaration& declared) {
  global(declared);
  return tables_.at(&declared);
}

/// Gives the number of rows, as the mark of a table that is loaded.
Value Expander::load_table(const Declaration& declared) {
  LoadedTable loaded;
  for (const Declaration* column : declared.arguments) {
    loaded.types.push_back(resolve(column->type, nullptr, Detail::domains));
    context_.at = column->position;
    if (underlying(*loaded.types.back()).kind > Kind::label)
      context_.fail("a column holds numbers, Booleans, enums or strings");
  }
  const std::size_t width = loaded.types.size();
  if (declared.extra) {
    read_table_file(declared, loaded);
  } else {
    const std::size_t mark = context_.needs.size();
    const Value rows = evaluate(declared.value, nullptr);
    context_.at = declared.value.position();
    check_constant(rows, declared.name);
    if (context_.take_needs(mark).expr != Dag::kTrue) context_.fail("a row is undefined: an index is out of range");
    const std::vector<Value>& items = context_.array(rows).items;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (declared.value.form == Form::array && declared.value.size == items.size())
        context_.at = declared.value[i].position();
      const std::span<const Value> cells =
          items[i].tag == Tag::array ? std::span(items[i].array().items) : std::span(&items[i], 1);
      if (cells.size() != width) {
        context_.fail(fmt::format("this row has {}, but the table has {}", counted(cells.size(), "cell"),
                                  counted(width, "column")));
      }
      for (const Value& cell : cells) add_cell(loaded, cell);
    }
  }
  for (std::size_t column = 0; column < width; ++column) {
    std::vector<std::int64_t> codes;
    const bool holds_strings = underlying(*loaded.types[column]).kind == Kind::string;
    for (std::size_t i = column; holds_strings && i < loaded.cells.size(); i += width)
      codes.push_back(dag_[loaded.cells[i]].payload);
    loaded.strings.push_back(domain::IntSet::of_values(codes));
  }
  loaded.id = dag_.add_table({width, loaded.cells});
  return Value::known(
      static_cast<std::int64_t>(tables_.emplace(&declared, std::move(loaded)).first->second.cells.size() / width));
}

void Expander::read_table_file(const Declaration& declared, LoadedTable& loaded) {
  const auto constant_string = [&](const Node& node) {
    const Value value = evaluate(node, nullptr);
    context_.at = node.position();
    const std::optional<std::int64_t> code = value.tag == Tag::string ? context_.code_of(value) : std::nullopt;
    if (!code) context_.fail_expected("a constant string", value);
    return context_.strings.text(*code);
  };
  const std::string mark = declared.extra[1] ? constant_string(declared.extra[1]) : "";
  if (declared.extra[1] && mark != "." && mark != ",") context_.fail(R"(the decimal mark is "." or ",")");
  const std::string name = constant_string(declared.extra[0]);
  // A name that was given on the command line may well be relative to the working folder.
  LoadOptions places = options_;
  if (declared.extra[0].form != Form::string && !given_.empty()) places.import_folders.emplace_back(".");
  const FoundFile found =
      find_file(name, syntax_.sources.name(declared.position.file), places, context_.at, syntax_.diagnostics);

  using Content = formats::csv::Column::Content;
  std::vector<formats::csv::Column> columns;
  for (std::size_t i = 0; i < loaded.types.size(); ++i) {
    const Kind kind = underlying(*loaded.types[i]).kind;
    columns.push_back({text(declared.arguments[i]->name), kind == Kind::real      ? Content::real
                                                          : kind == Kind::integer ? Content::integer
                                                          : kind == Kind::boolean ? Content::boolean
                                                                                  : Content::text});
  }
  std::uint32_t file = 0;
  std::vector<formats::csv::Cell> cells;
  try {
    file = syntax_.sources.add(found.path, formats::read_text(found.path, options_.encoding, syntax_.stop));
    cells = formats::csv::read_table(syntax_.sources, file, columns, mark[0], syntax_.stop);
  } catch (const InputError& error) {
    for (Diagnostic diagnostic : error.diagnostics()) {
      diagnostic.notes.push_back(
          fmt::format("in the table '{}' at {}", text(declared.name), syntax_.diagnostics.place(declared.position)));
      syntax_.diagnostics.report(std::move(diagnostic));
    }
    throw Abandoned{};
  }
  // Coded column by column, each column's strings form a range, which is cheap to offer to many variables.
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (underlying(*loaded.types[column]).kind != Kind::string) continue;
    for (std::size_t i = column; i < cells.size(); i += columns.size()) context_.strings.code(cells[i].text);
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    context_.at = {file, cells[i].offset};
    add_cell(loaded, from_text(cells[i].text, underlying(*loaded.types[i % columns.size()])));
  }
}

void Expander::add_cell(LoadedTable& loaded, const Value& value) {
  context_.tick();
  const std::size_t mark = context_.needs.size();
  const Type& type = *loaded.types[loaded.cells.size() % loaded.types.size()];
  const ExprId cell = context_.term(conform(value, type));
  if (!dag_.is_exact(cell)) context_.fail("a table's cells must be exact constants");
  if (context_.decided(context_.take_needs(mark).expr) != Dag::kTrue)
    context_.fail("this value is outside its column's domain");
  loaded.cells.push_back(cell);
}

Value Expander::table_call(const Declaration& declared, std::span<const Value> arguments) {
  const LoadedTable& loaded = table(declared);
  if (arguments.size() != loaded.types.size()) {
    context_.fail(fmt::format("the table '{}' has {}", text(declared.name), counted(loaded.types.size(), "column")));
  }
  std::vector<ExprId> terms;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    check_comparable(context_, arguments[i], sample_of(*loaded.types[i]));
    terms.push_back(context_.term(arguments[i]));
    if (arguments[i].tag != Tag::string || context_.tests != 0) continue;
    // An empty table leaves no solution whatever the string is, so any will do.
    context_.strings.offer(
        dag_, terms[i],
        loaded.cells.empty() ? domain::IntSet::of_values({context_.strings.code("")}) : loaded.strings[i]);
  }
  return Value::boolean(loaded.cells.empty() ? Dag::kFalse : dag_.make(Op::table, {dag_.list(terms)}, loaded.id));
}

/// As a value, a table is an array of objects with a field for each column.
Value Expander::table_rows(const Declaration& declared) {
  if (const auto known = table_rows_.find(&declared); known != table_rows_.end()) return known->second;
  const LoadedTable& loaded = table(declared);
  const Class& type = instantiate(declared, {});
  Array rows;
  for (std::size_t cell = 0; cell < loaded.cells.size();) {
    context_.tick();
    Object row{&type, {}};
    for (const TypePtr& column : loaded.types)
      row.fields.push_back(context_.like_expr(sample_of(*column), loaded.cells[cell++]));
    rows.items.push_back(Value::holding(Tag::object, std::make_shared<const Object>(std::move(row))));
  }
  return table_rows_[&declared] = Value::of(std::move(rows));
}

}  // namespace subdef::language
