#include <fmt/core.h>

#include <algorithm>

#include "language/expand/expander.hpp"
#include "language/values/arithmetic.hpp"
#include "language/values/dates.hpp"
#include "language/values/keys.hpp"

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
    if (underlying(*loaded.types.back()).kind > Kind::label && table_of(*loaded.types.back()) == nullptr)
      context_.fail("a column holds numbers, Booleans, enums or strings, or else dates or rows of another table");
  }
  const std::size_t width = loaded.types.size();
  if (declared.extra || given_rows(declared) != nullptr) {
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
      const auto has_default = [](const Declaration* column) { return bool{column->value}; };
      if (cells.size() > width ||
          !std::all_of(declared.arguments.begin() + std::ssize(cells), declared.arguments.end(), has_default)) {
        context_.fail(fmt::format("this row has {}, but the table has {}", counted(cells.size(), "cell"),
                                  counted(width, "column")));
      }
      for (const Value& cell : cells) add_cell(loaded, cell);
      for (std::size_t column = cells.size(); column < width; ++column)
        add_cell(loaded, evaluate(declared.arguments[column]->value, nullptr));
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

void Expander::add_cell(LoadedTable& loaded, const Value& value) {
  const ExprId cell = context_.term(checked_cell(value, *loaded.types[loaded.cells.size() % loaded.types.size()]));
  if (!dag_.is_exact(cell)) context_.fail("a table's cells must be exact constants");
  loaded.cells.push_back(cell);
}

/// A date may be given as a string. A row of another table, or its key, becomes its position there.
Value Expander::conform_cell(const Value& value, const Type& column) {
  if (const Declaration* other = table_of(column)) {
    const model::Position cell = context_.at;
    const Array& rows = table_rows(*other).array();
    context_.at = cell;
    const Value position =
        position_of(context_, rows, value.is_row() ? value : conform_cell(value, written_type(column)));
    if (position.tag == Tag::known) conform(rows.items[position.payload - 1], column);
    return position;
  }
  const bool is_written_date = value.tag == Tag::string && underlying(column).declaration == &program_.date();
  return conform(is_written_date ? date_from_text(context_, context_.constant_text(value)) : key_in(context_, value),
                 column);
}

Value Expander::checked_cell(const Value& value, const Type& column) {
  context_.tick();
  const std::size_t mark = context_.needs.size();
  Value cell = conform_cell(value, column);
  if (context_.decided(context_.take_needs(mark).expr) != Dag::kTrue)
    context_.fail("this value is outside its column's domain");
  return cell;
}

Value Expander::table_call(const Declaration& declared, std::span<const Value> arguments) {
  const LoadedTable& loaded = table(declared);
  if (!arguments.empty() && arguments.size() < loaded.types.size()) return find_row(declared, arguments);
  if (arguments.size() != loaded.types.size()) {
    context_.fail(fmt::format("the table '{}' has {}", text(declared.name), counted(loaded.types.size(), "column")));
  }
  std::vector<ExprId> terms;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool is_reference = table_of(*loaded.types[i]) != nullptr;
    const Value argument =
        is_reference ? conform_cell(arguments[i], underlying(*loaded.types[i])) : key_in(context_, arguments[i]);
    check_comparable(context_, argument, sample_of(*loaded.types[i]));
    terms.push_back(context_.term(argument));
    if (argument.tag != Tag::string || context_.tests != 0) continue;
    // An empty table leaves no solution whatever the string is, so any will do.
    context_.strings.offer(
        dag_, terms[i],
        loaded.cells.empty() ? domain::IntSet::of_values({context_.strings.code("")}) : loaded.strings[i]);
  }
  return Value::boolean(loaded.cells.empty() ? Dag::kFalse : dag_.make(Op::table, {dag_.list(terms)}, loaded.id));
}

}  // namespace subdef::language
