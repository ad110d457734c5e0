// Values that come from outside the model's text: -D, JSON files and the cells of tables.
#include <fmt/core.h>

#include <algorithm>

#include "formats/text.hpp"
#include "language/expand/expander.hpp"
#include "language/values/choice.hpp"
#include "language/values/dates.hpp"
#include "language/values/sets.hpp"
#include "model/exact.hpp"
#include "model/rational.hpp"

namespace subdef::language {
namespace {

using Kind = Type::Kind;
using formats::Data;

std::string kind_of(const Data& data) {
  constexpr const char* kNames[] = {"null", "a Boolean", "a number", "a string", "an array", "an object"};
  return kNames[static_cast<int>(data.kind)];
}

/// Text such as `I140` needs no quotes after -D.
bool takes_bare_text(const Declaration& parameter, const Type& type, std::string_view written) {
  const bool is_string = parameter.type ? underlying(type).kind == Kind::string : parameter.value.form == Form::string;
  return is_string && !(written.size() >= 2 && written.starts_with('"') && written.ends_with('"'));
}

}  // namespace

void Expander::read_parameters() {
  for (const std::string& path : options_.data_files) {
    const std::uint32_t file = syntax_.sources.add(path, formats::read_text(path, options_.encoding, syntax_.stop));
    Data root = formats::parse_json(syntax_.sources, file, syntax_.stop);
    if (root.kind != Data::Kind::object) {
      syntax_.sources.fail({file, root.offset},
                           R"(a data file is one object, with a key for each parameter: {"n": 8})");
    }
    for (Data& data : root.items) {
      if (const Declaration* declared = find_parameter(data.key, {file, data.offset}))
        given_[declared] = {file, std::move(data)};
    }
  }
  for (const auto& [name, written] : options_.parameters) {
    const std::string source = "-D " + name;
    const std::uint32_t file = syntax_.sources.add(source, formats::decode_text(written, source, options_.encoding));
    if (const Declaration* declared = find_parameter(name, {})) given_[declared] = {file, std::nullopt};
  }
  check_given_tables();
  syntax_.diagnostics.throw_if_any();
}

const Declaration* Expander::find_parameter(const std::string& name, model::Position position) {
  std::vector<std::string> names;
  std::string advice;
  // The model's own parameter comes before an imported one.
  for (auto entry = program_.globals().rbegin(); entry != program_.globals().rend(); ++entry) {
    const Declaration& declared = **entry;
    const bool is_parameter = declared.role == Declaration::Role::parameter;
    if (is_parameter && text(declared.name) == name) return &declared;
    if (is_parameter) names.push_back(text(declared.name));
    if (text(declared.name) != name) continue;
    advice = declared.role == Declaration::Role::variable ? "; it is a variable, which --set fixes"
                                                          : "; only a 'param' can be given a value";
  }
  syntax_.diagnostics.report(
      position, fmt::format("the model has no parameter '{}'{}", name, advice.empty() ? suggest(name, names) : advice));
  return nullptr;
}

/// Leaves the current position at the value, wherever that was written.
Value Expander::parameter(const Declaration& declared, const Type& type) {
  const auto given = given_.find(&declared);
  if (given == given_.end() && !declared.value) {
    context_.fail(fmt::format("the parameter '{0}' has no value; give it with -D {0}=VALUE or --data FILE.json",
                              text(declared.name)));
  }
  Value value;
  model::Position position = declared.position;
  if (given == given_.end()) {
    value = evaluate(declared.value, nullptr);
  } else if (const std::uint32_t file = given->second.file; given->second.data) {
    value = from_data(*given->second.data, file, type);
    position = {file, given->second.data->offset};
  } else {
    const std::string_view written = syntax_.sources.text(file);
    position = {file, 0};
    const bool wants_date =
        declared.type ? underlying(type).declaration == &program_.date() : declared.value.symbol == "date"_s;
    context_.at = position;
    value = wants_date && written.find('(') == std::string_view::npos ? date_from_text(context_, std::string(written))
            : takes_bare_text(declared, type, written)                ? context_.string(written)
                                                       : evaluate(parse_expression(syntax_, file), nullptr);
  }
  context_.at = position;
  return value;
}

Value Expander::from_data(const Data& data, std::uint32_t file, const Type& type) {
  const Type& plain = underlying(type);
  const Type& item_type = plain.inner ? *plain.inner : plain;
  context_.at = {file, data.offset};
  context_.tick();
  const bool is_scalar = plain.kind > Kind::any && plain.kind <= Kind::label;
  if (data.kind == Data::Kind::object && plain.kind != Kind::any && !is_scalar)
    return from_data_object(data, file, plain);
  if (data.kind == Data::Kind::array &&
      (plain.kind == Kind::any || plain.kind == Kind::array || plain.kind == Kind::set)) {
    Array array;
    for (const Data& item : data.items) array.items.push_back(from_data(item, file, item_type));
    context_.at = {file, data.offset};
    if (plain.dimension && plain.dimension->size != array.items.size()) {
      context_.fail(
          fmt::format("expected {} here, found {}", counted(plain.dimension->size, "item"), array.items.size()));
    }
    return plain.kind == Kind::set ? make_set(context_, std::move(array.items)) : Value::of(std::move(array));
  }
  const bool is_text = data.kind == Data::Kind::string;
  const bool is_single = data.kind > Data::Kind::null && data.kind < Data::Kind::array;
  if (is_single && plain.kind == Kind::any) {
    const bool is_whole = data.text.find_first_of(".eE") == std::string::npos;
    const Kind kind = is_text                            ? Kind::string
                      : data.kind == Data::Kind::boolean ? Kind::boolean
                      : is_whole                         ? Kind::integer
                                                         : Kind::real;
    return from_text(data.text, *plain_types_[static_cast<int>(kind)]);
  }
  // A number may be quoted, as exports often do.
  if (!is_single || !is_scalar || (plain.kind == Kind::string && !is_text)) {
    context_.fail(fmt::format("expected a value of type {}, found {}", describe(context_, type), kind_of(data)));
  }
  return from_text(data.text, plain);
}

/// An object's keys are a class's fields, or the names of an array's items.
Value Expander::from_data_object(const Data& data, std::uint32_t file, const Type& type) {
  const bool is_record = type.kind == Kind::record && type.instance != nullptr;
  if (!is_record && !(type.dimension && (type.dimension->enumeration != 0 || type.dimension->keys))) {
    context_.fail(fmt::format("expected a value of type {}, found an object", describe(context_, type)));
  }
  std::vector<std::string> names;
  std::vector<TypePtr> types;
  for (std::size_t i = 0; is_record && i < type.instance->fields.size(); ++i) {
    const Declaration& field = *type.instance->fields[i];
    if (field.role == Declaration::Role::constant) continue;
    names.push_back(text(field.name));
    types.push_back(resolve(field.type, &type.instance->field_owners[i]->environment, Detail::shape));
  }
  Array array =
      is_record ? Array() : Array{{}, type.dimension->first, type.dimension->enumeration, type.dimension->keys};
  for (std::size_t i = 0; !is_record && i < type.dimension->size; ++i) {
    context_.tick();
    names.push_back(context_.label(array.keys ? array.keys->members[i] : index_value(context_, array, i)));
    types.push_back(type.inner);
  }
  Values values(names.size());
  for (const Data& item : data.items) {
    const std::size_t place = std::find(names.begin(), names.end(), item.key) - names.begin();
    context_.at = {file, item.offset};
    if (place == names.size()) context_.fail(fmt::format("unknown key '{}'{}", item.key, suggest(item.key, names)));
    values[place] = from_data(item, file, *types[place]);
  }
  context_.at = {file, data.offset};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].tag == Tag::unset) context_.fail(fmt::format("the key '{}' is missing", names[i]));
  }
  if (is_record) return construct(*type.instance, values);
  array.items = std::move(values);
  return Value::of(std::move(array));
}

/// Reads a value of a plain scalar type.
Value Expander::from_text(const std::string& written, const Type& type) {
  if (type.kind == Kind::string) return context_.string(written);
  if (type.declaration == &program_.date()) return date_from_text(context_, written);
  if (type.kind == Kind::label) {
    std::vector<std::string> names;
    for (const Declaration* member : type.declaration->arguments) {
      if (text(member->name) == written) return context_.like(sample_of(type), member->index);
    }
    for (const Declaration* member : type.declaration->arguments) names.push_back(text(member->name));
    context_.fail(fmt::format("{} has no member '{}'{}", describe(context_, type), written, suggest(written, names)));
  }
  if (type.kind == Kind::boolean) {
    const bool is_true = written == "true" || written == "1";
    if (!is_true && written != "false" && written != "0") context_.fail("expected true or false");
    return Value::boolean(Dag::boolean(is_true));
  }
  std::optional<mpq_class> exact = model::parse_rational(written);
  if (!exact) context_.fail("this is not a number, or its exponent is beyond 100000");
  if (type.kind == Kind::real) return context_.number(dag_.rational(model::Rational(std::move(*exact))));
  const std::optional<std::int64_t> whole = model::to_integer(*exact);
  if (!whole)
    context_.fail(exact->get_den() == 1 ? "this integer does not fit 64 bits"
                                        : "expected an integer, found a fraction");
  return Value::known(*whole);
}

}  // namespace subdef::language
