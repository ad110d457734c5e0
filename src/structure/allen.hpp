#pragma once

#include <cstdint>
#include <vector>

#include "model/run.hpp"

namespace subdef::structure {

/// A bit for each relation, in the order of subdef::Allen.
using AllenSet = std::uint16_t;
/// By pair of events. Each entry is the converse of its mirror image.
using AllenNetwork = std::vector<std::vector<AllenSet>>;

inline constexpr int kAllenRelations = 13;
inline constexpr AllenSet kAnyRelation = (1 << kAllenRelations) - 1;

/// The relation of the stretch [a_start, a_end] to [b_start, b_end].
AllenSet relation_between(int a_start, int a_end, int b_start, int b_end);
AllenSet converse(AllenSet relations);

/// Returns false if some pair is left with no relation. Throws model::Interrupted.
bool make_path_consistent(AllenNetwork& network, const model::Stop& stop);

}  // namespace subdef::structure
