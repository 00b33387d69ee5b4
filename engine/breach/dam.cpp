#include "engine/breach/dam.hpp"
