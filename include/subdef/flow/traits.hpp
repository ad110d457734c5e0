#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <tuple>
#include <type_traits>
#include <utility>

namespace subdef::flow::detail {

template <class... Ts>
struct Types {};

/// Whether a From converts to a To without dropping a fraction or bytes.
template <class From, class To>
constexpr bool fits() {
  using Source = std::remove_cvref_t<From>;
  using Target = std::remove_cvref_t<To>;
  if constexpr (std::is_arithmetic_v<Source> && std::is_arithmetic_v<Target>) {
    return sizeof(Source) <= sizeof(Target) && (std::is_integral_v<Source> || std::is_floating_point_v<Target>);
  } else {
    return std::is_convertible_v<From, To>;
  }
}

template <class... Ins, class Result, class... Parameters>
constexpr bool parameters_fit(const std::function<Result(Parameters...)>*) {
  if constexpr (sizeof...(Ins) == sizeof...(Parameters)) {
    return (fits<const Ins&, Parameters>() && ...);
  } else {
    return true;  // the others have defaults
  }
}

template <class F, class... Ins>
constexpr bool accepts() {
  if constexpr (!std::is_invocable_v<const F&, const Ins&...>) {
    return false;
  } else if constexpr (requires { &F::operator(); } || std::is_pointer_v<F>) {
    using Signature = decltype(std::function(std::declval<const F&>()));
    return parameters_fit<Ins...>(static_cast<const Signature*>(nullptr));
  } else {
    return true;  // a generic lambda
  }
}

template <class Result, class... Outs, std::size_t... I>
constexpr bool elements_fit(std::index_sequence<I...>) {
  return (fits<std::tuple_element_t<I, Result>, Outs>() && ...);
}

template <class Result, class... Outs>
constexpr bool yields() {
  using Plain = std::remove_cvref_t<Result>;
  if constexpr (sizeof...(Outs) == 1) {
    return (fits<Result, Outs>() && ...);
  } else if constexpr (requires { requires std::tuple_size<Plain>::value == sizeof...(Outs); }) {
    return elements_fit<Plain, Outs...>(std::index_sequence_for<Outs...>());
  } else {
    return false;
  }
}

/// Containers and tuples declare `==` whatever they hold, so look inside them.
template <class T>
constexpr bool comparable() {
  if constexpr (!std::equality_comparable<T>) {
    return false;
  } else if constexpr (requires { requires !std::is_same_v<typename T::value_type, T>; }) {
    return comparable<typename T::value_type>();
  } else if constexpr (requires { std::tuple_size<T>::value; }) {
    return []<std::size_t... I>(std::index_sequence<I...>) {
      return (comparable<std::remove_cvref_t<std::tuple_element_t<I, T>>>() && ...);
    }
    (std::make_index_sequence<std::tuple_size<T>::value>());
  } else {
    return true;
  }
}

}  // namespace subdef::flow::detail
