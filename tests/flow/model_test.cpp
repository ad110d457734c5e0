#include <memory>

#include "helpers.hpp"

namespace subdef::flow {
namespace {

using Kind = Error::Kind;
using Variables = std::vector<AnyVariable>;

class Sum : public testing::Test {
 protected:
  std::vector<int> values() const { return {model.get(a), model.get(b), model.get(total)}; }

  Model model;
  Variable<int> a = model.data("a", 1), b = model.data("b", 2), total = model.data("total", 0);
  Constraint addition = sum(model, "addition", a, b, total);
};

TEST_F(Sum, AnEditMovesWhatWasEditedLeastRecently) {
  EXPECT_TRUE(model.set(total, 10));
  EXPECT_EQ(values(), (std::vector{1, 9, 10}));
  model.set(b, 4);
  EXPECT_EQ(values(), (std::vector{6, 4, 10}));
  EXPECT_EQ(model.sources(a), (Variables{b, total}));
  EXPECT_EQ(model.sources(b), Variables{b});
}

TEST_F(Sum, AnEditThatCannotHoldIsRecomputed) {
  const auto fixed = model.constraint("fixed", 1, constant(b, 7));
  EXPECT_FALSE(model.is_editable(b));
  EXPECT_FALSE(model.set(b, 100));
  EXPECT_EQ(values(), (std::vector{1, 7, 8}));
  model.disable(fixed);
  EXPECT_FALSE(model.is_enabled(fixed));
  EXPECT_TRUE(model.set(b, 100));
}

TEST_F(Sum, CallbacksSeeEachChangeOnceAndComplete) {
  std::vector<int> seen;
  const auto subscription = model.on_change(total, [&](int now) {
    EXPECT_EQ(now, model.get(a) + model.get(b));
    seen.push_back(now);
  });
  model.set(a, 5);
  model.set(a, 5);
  model.batch([&] {
    model.set(total, 0);
    model.set(a, 10);
    model.set(b, 20);
  });
  model.cancel(subscription);
  model.set(a, 0);
  EXPECT_EQ(seen, (std::vector{7, 30}));
}

TEST_F(Sum, ACallbackCanCancelItself) {
  int calls = 0;
  Subscription once;
  once = model.on_change(a, [&](int) {
    model.cancel(once);
    ++calls;
  });
  model.set(a, 5);
  model.set(a, 6);
  EXPECT_EQ(calls, 1);
}

TEST_F(Sum, AnEditInsideACallbackIsRefused) {
  bool later_callback_ran = false;
  model.on_change(a, [&](int) { model.set(b, 99); });
  model.on_change(total, [&](int) { later_callback_ran = true; });
  refusal(Kind::reentrant, [&] { model.set(a, 5); });
  EXPECT_EQ(values(), (std::vector{5, 2, 7}));
  EXPECT_TRUE(later_callback_ran);
  EXPECT_TRUE(model.set(b, 3));
}

TEST_F(Sum, AnEditInsideAMethodFailsTheMethod) {
  const auto meddle = [&] {
    model.constraint("meddler", 1, compute(b).with([this] { return static_cast<int>(model.set(a, 0)); }));
  };
  EXPECT_EQ(refusal(Kind::method_failed, meddle), Names{"meddler"});
  EXPECT_EQ(values(), (std::vector{1, 2, 3}));
}

TEST_F(Sum, AThrowingMethodUndoesTheEdit) {
  const auto text = model.output<std::string>("text");
  model.constraint("format", kRequired, compute(text).from(total).with([](int value) {
    if (value < 0) throw std::domain_error("negative");
    return std::to_string(value);
  }));
  model.on_change(total, [](int) { ADD_FAILURE(); });
  try {
    model.set(a, -50);
    FAIL();
  } catch (const Error& error) {
    EXPECT_STREQ(error.what(), "a method of 'format' failed: negative");
    EXPECT_THROW(std::rethrow_if_nested(error), std::domain_error);
  }
  EXPECT_EQ(values(), (std::vector{1, 2, 3}));
  EXPECT_EQ(model.get(text), "3");
}

TEST_F(Sum, ABatchIsJudgedAsAWhole) {
  const auto low = model.constraint("low", kRequired, constant(a, 0));
  model.batch([&] {
    model.constraint("high", kRequired, constant(a, 100));
    model.remove(low);
  });
  EXPECT_EQ(model.get(total), 102);
}

TEST_F(Sum, AFailedInnerBatchLeavesTheOuterOne) {
  Variable<int> lost;
  model.batch([&] {
    model.set(a, 10);
    const auto inner = [&] {
      lost = model.data("lost", 0);
      model.set(b, 20);
      model.remove(addition);
      throw std::runtime_error("never mind");
    };
    EXPECT_THROW(model.batch(inner), std::runtime_error);
  });
  EXPECT_EQ(values(), (std::vector{10, 2, 12}));
  refusal(Kind::bad_handle, [&] { model.get(lost); });
}

TEST_F(Sum, StaleAndForeignHandlesAreRefused) {
  EXPECT_EQ(refusal(Kind::in_use, [&] { model.remove(a); }), Names{"addition"});
  model.remove(addition);
  model.remove(a);
  const auto successor = model.data<std::string>("successor", "in the same slot");
  refusal(Kind::bad_handle, [&] { model.get(a); });
  refusal(Kind::bad_handle, [&] { model.enable(addition); });
  refusal(Kind::bad_handle, [&] { model.get(Variable<int>()); });
  refusal(Kind::bad_handle, [&] { Model().get(b); });
  EXPECT_EQ(model.name(successor), "successor");
}

TEST_F(Sum, IrrelevantInputsFollowTheEnabledConstraints) {
  const auto spare = model.data("spare", 0);
  const auto shown = model.output<int>("shown");
  model.constraint("show", 2, copy(shown, total));
  EXPECT_EQ(model.irrelevant_inputs(), Variables{spare});
  model.set(total, 5);  // now an edit of a or b leaves the output alone, but edits of both do not
  EXPECT_EQ(model.irrelevant_inputs(), Variables{spare});
  const auto other = model.constraint("show spare", 1, copy(shown, spare));
  EXPECT_EQ(model.irrelevant_inputs(), (Variables{a, b, total}));
  model.disable(other);
  model.constraint("fixed", kRequired, constant(a, 0));
  EXPECT_EQ(model.irrelevant_inputs(), (Variables{a, spare}));
}

TEST(Values, MoveOnlyValuesAndFunctionsAreReleased) {
  struct Incomparable {};
  using Owner = std::unique_ptr<std::shared_ptr<int>>;
  const auto token = std::make_shared<int>();
  const auto owner = [&] { return std::make_unique<std::shared_ptr<int>>(token); };
  {
    Builder builder;
    const auto source = builder.data("source", owner());
    const auto first = builder.value("first", owner()), second = builder.value("second", owner());
    const auto third = builder.value<std::vector<Incomparable>>("third");
    builder.set(source, owner());
    builder.constraint("clone", kRequired,
                       compute(first, second).from(source).with([&, held = owner()](const Owner& in) {
                         return std::pair(in ? owner() : nullptr, owner());
                       }));
    builder.constraint("check", kRequired, compute(third).from(first).with([](const Owner& in) {
      return in ? std::vector<Incomparable>() : throw std::runtime_error("null");
    }));
    Model model = builder.build();
    int calls = 0;
    model.on_change(third, [&calls](const auto&) { ++calls; });
    model.set(source, owner());
    refusal(Kind::method_failed, [&] { model.set(source, nullptr); });
    EXPECT_EQ(calls, 1);
    EXPECT_EQ(*model.get(first), token);
    EXPECT_EQ(token.use_count(), 5);
  }
  EXPECT_EQ(token.use_count(), 1);
}

TEST(Building, DataOutranksValuesAndValuesOutputs) {
  Builder builder;
  const auto output = builder.output("output", 1);
  const auto value = builder.value("value", 2), data = builder.data("data", 3);
  equal(builder, "first", output, value);
  equal(builder, "second", value, data);
  builder.set(data, 4);
  EXPECT_EQ(builder.build().get(output), 4);
  refusal(Kind::bad_handle, [&] { builder.build(); });
}

TEST(Building, ChecksTheRulesOfForm) {
  Builder builder;
  const auto a = builder.data("a", 1), b = builder.data("b", 2), c = builder.data("c", 3);
  const auto both = [](int value) { return std::pair(value, value); };
  const auto nothing = [](const std::vector<int>&, std::vector<int>&) {};
  const auto rejects = [&](auto... methods) {
    EXPECT_EQ(refusal(Kind::ill_formed, [&] { builder.constraint("bad", 1, std::move(methods)...); }), Names{"bad"});
  };
  rejects(copy(a, b), copy(b, c));
  rejects(copy(a, a));
  rejects(Method::over_lists<int>({}, {a}, nothing));
  rejects(compute(a, b).from(c).with(both), compute(a).from(b, c).with(std::plus<int>()));
  rejects(std::vector<Method>());
  refusal(Kind::ill_formed, [&] { builder.constraint("bad", -1, copy(a, b)); });

  equal(builder, "first", a, b);
  const auto second = equal(builder, "second", b, a, 1);
  EXPECT_EQ(refusal(Kind::ill_formed, [&] { builder.build(); }), (Names{"first", "second"}));
  builder.disable(second);
  equal(builder, "third", b, c);
  const auto closing = equal(builder, "closing", c, a);
  EXPECT_EQ(refusal(Kind::cycle, [&] { builder.build(); }), (Names{"first", "third", "closing"}));
  builder.disable(closing);
  EXPECT_EQ(builder.build().get(c), 1);
}

}  // namespace
}  // namespace subdef::flow
