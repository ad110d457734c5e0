// Everything for building, loading and questioning models. Property models are in subdef/flow.hpp.
// subdef/report.hpp and subdef/semiring.hpp are left out too, since a program may well have a `Table` or a `Factor` of
// its own.
#pragma once

#include "subdef/dialog.hpp"
#include "subdef/inspection.hpp"
#include "subdef/model.hpp"
#include "subdef/open_model.hpp"
#include "subdef/own_types.hpp"
#include "subdef/structure.hpp"
#include "subdef/timeline.hpp"
