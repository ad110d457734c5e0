// Everything for building, loading and solving models.
#pragma once

#include "subdef/cluster.hpp"
#include "subdef/model.hpp"
#include "subdef/own_types.hpp"
