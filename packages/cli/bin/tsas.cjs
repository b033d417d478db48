#!/usr/bin/env node
"use strict";
require("./launch.cjs")(process.argv.slice(2));
