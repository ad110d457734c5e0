// Property models. Values and methods stay in Python, under numbers, so that its collector sees every reference.
#include "subdef/flow.hpp"

#include <algorithm>
#include <stdexcept>

#include "binding.hpp"

namespace subdef::python {
namespace {

using Numbers = std::vector<std::int64_t>;
/// The number of a value or a method. When the last copy goes, Python is told to forget it.
using Token = std::shared_ptr<const std::int64_t>;

class Flows {
 public:
  std::size_t variable(const std::string& name, bool is_data, std::int64_t value) {
    variables_.push_back(is_data ? model_.data(name, token(value)) : model_.value(name, token(value)));
    return variables_.size() - 1;
  }

  std::size_t output(const std::string& name, std::int64_t value) {
    variables_.push_back(model_.output(name, token(value)));
    return variables_.size() - 1;
  }

  /// Each method is its number, how many outputs it has, and then its outputs and inputs.
  std::size_t constraint(const std::string& name, int priority, const std::vector<Numbers>& given) {
    std::vector<flow::Method> methods;
    for (const Numbers& method : given) {
      std::vector<flow::Variable<Token>> outputs, inputs;
      for (std::size_t i = 2; i < method.size(); ++i)
        (std::ssize(outputs) < method[1] ? outputs : inputs).push_back(variables_.at(method[i]));
      methods.push_back(flow::Method::over_lists(
          outputs, inputs, [this, number = token(method.at(0))](const std::vector<Token>& in, std::vector<Token>& out) {
            run(*number, in, out);
          }));
    }
    constraints_.push_back(model_.constraint(name, priority, std::move(methods)));
    return constraints_.size() - 1;
  }

  void set(const Numbers& variables, const Numbers& values) {
    std::vector<Token> tokens;
    for (const std::int64_t value : values) tokens.push_back(token(value));
    model_.batch([&] {
      for (std::size_t i = 0; i < variables.size(); ++i) model_.set(variables_.at(variables[i]), tokens.at(i));
    });
  }

  void change(std::size_t constraint, const std::string& how) {
    const flow::Constraint handle = constraints_.at(constraint);
    how == "enable" ? model_.enable(handle) : how == "disable" ? model_.disable(handle) : model_.remove(handle);
  }

  void watch(std::size_t variable) {
    model_.on_change(variables_.at(variable),
                     [this, variable](const Token&) { written_.push_back(static_cast<std::int64_t>(variable)); });
  }

  /// Makes a change, during which `run_method` is called with a method's number and those of its inputs' values.
  nb::object perform(nb::handle run_method, const nb::callable& change) {
    struct Restore {
      nb::handle &place, outer;
      ~Restore() { place = outer; }
    } const restore{run_method_, std::exchange(run_method_, run_method)};
    return change();
  }

  std::int64_t get(std::size_t variable) const { return *model_.get(variables_.at(variable)); }
  bool is_derived(std::size_t variable) const { return model_.is_derived(variables_.at(variable)); }
  bool is_editable(std::size_t variable) const { return model_.is_editable(variables_.at(variable)); }
  bool is_satisfied(std::size_t constraint) const { return model_.is_satisfied(constraints_.at(constraint)); }
  Numbers take_forgotten() { return std::exchange(forgotten_, {}); }
  Numbers take_written() { return std::exchange(written_, {}); }

 private:
  Token token(std::int64_t number) {
    return {new std::int64_t(number), [this](const std::int64_t* held) { forgotten_.push_back(*held), delete held; }};
  }

  void run(std::int64_t method, const std::vector<Token>& inputs, std::vector<Token>& outputs) {
    Numbers values, results;
    for (const Token& input : inputs) values.push_back(*input);
    if (!run_method_ || !nb::try_cast(run_method_(method, values), results) || results.size() != outputs.size())
      throw std::runtime_error("the method failed");
    std::transform(results.begin(), results.end(), outputs.begin(),
                   [this](std::int64_t result) { return token(result); });
  }

  Numbers forgotten_, written_;  // they outlive the model's tokens
  nb::handle run_method_;
  flow::Model model_;
  std::vector<flow::Variable<Token>> variables_;
  std::vector<flow::Constraint> constraints_;
};

}  // namespace

void bind_flow(nb::module_& module) {
  const nb::object error = nb::exception<flow::Error>(module, "FlowError", PyExc_ValueError);
  error.attr("__module__") = "subdef.flow";
  error.attr("__doc__") = "A change that a property model refused. The model is as it was before.";
  nb::class_<Flows>(module, "Flows")
      .def(nb::init<>())
      .def("variable", &Flows::variable)
      .def("output", &Flows::output)
      .def("constraint", &Flows::constraint)
      .def("set", &Flows::set)
      .def("change", &Flows::change)
      .def("watch", &Flows::watch)
      .def("perform", &Flows::perform)
      .def("get", &Flows::get)
      .def("is_derived", &Flows::is_derived)
      .def("is_editable", &Flows::is_editable)
      .def("is_satisfied", &Flows::is_satisfied)
      .def("take_forgotten", &Flows::take_forgotten)
      .def("take_written", &Flows::take_written);
}

}  // namespace subdef::python
