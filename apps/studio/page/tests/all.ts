import "./numbers.test";
import "./editing.test";
import "./sheet.test";
import "./views.test";
import "./runaway.test";
import "./refusals.test";
