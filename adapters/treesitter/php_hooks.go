package treesitter

import (
	"strings"

	"homeboy/ports"
)

// phpCall finds the calls that mean more than a call, most of them WordPress's.
func phpCall(w *walker, n node, name string) {
	arguments := n.Field("arguments")
	if open := w.scope.function; open != nil && name == open.Name && name != "__construct" && n.Field("scope").Text() == "parent" {
		open.Override = true
	}
	switch name {
	case "func_get_args", "func_get_arg", "get_defined_vars", "debug_backtrace", "eval":
		readsAllArguments(w, n)
	case "compact":
		phpCompact(w, arguments)
	case "_deprecated_function", "_deprecated_constructor":
		if w.scope.function != nil {
			w.scope.function.Deprecated = true
		}
	case "do_action", "do_action_ref_array", "do_action_deprecated":
		phpFires(w, "action", arguments)
	case "apply_filters", "apply_filters_ref_array", "apply_filters_deprecated":
		phpFires(w, "filter", arguments)
	case "add_action", "add_filter", "add_shortcode":
		phpRegisters(w, name, arguments)
	case "register_shutdown_function", "register_tick_function", "spl_autoload_register", "set_error_handler",
		"set_exception_handler", "ob_start":
		phpCallback(w, phpArgument(arguments, 0))
	case "add_feed", "add_command", "usort", "uasort", "uksort", "array_walk", "array_walk_recursive", "array_reduce",
		"preg_replace_callback", "xml_set_character_data_handler", "xml_set_default_handler":
		phpCallback(w, phpArgument(arguments, 1))
	case "xml_set_element_handler":
		phpCallback(w, phpArgument(arguments, 1))
		phpCallback(w, phpArgument(arguments, 2))
	case "add_meta_box", "add_settings_section", "add_settings_field", "wp_add_dashboard_widget",
		"wp_register_sidebar_widget", "wp_register_widget_control", "wp_embed_register_handler":
		phpCallback(w, phpArgument(arguments, 2))
	case "add_menu_page", "add_options_page", "add_management_page", "add_theme_page", "add_plugins_page",
		"add_users_page", "add_dashboard_page", "add_posts_page", "add_media_page", "add_pages_page", "add_comments_page":
		phpCallback(w, phpArgument(arguments, 4))
	case "add_submenu_page":
		phpCallback(w, phpArgument(arguments, 5))
	default:
		if strings.HasPrefix(name, "register_") {
			phpRegisters(w, name, arguments)
		}
	}
}

// phpBuiltMethod notes the start of a method's name in $this->{'p' . $type}(), however short it is.
func phpBuiltMethod(w *walker, call node) {
	if start := phpText(call.Child("binary_expression").First()); pathLength(start) == len(start) {
		w.names.note(start, asPrefix)
	}
}

// phpArgument is the value of the argument at a position, counted from 0.
func phpArgument(arguments node, position int) node {
	for argument := range arguments.Children("argument") {
		if position == 0 {
			return argument.Last()
		}
		position--
	}
	return node{}
}

// phpText is the content of a quoted string, with any variables as written.
func phpText(n node) string { return unquoted(ifKind(n, "string", "encapsed_string").Text()) }

func phpCompact(w *walker, arguments node) {
	for name := range arguments.Descendants("string", "encapsed_string", "variable_name") {
		if name.Is("variable_name") {
			readsAllArguments(w, name)
		}
		w.use("$" + phpText(name))
	}
}

func phpFires(w *walker, hookType string, arguments node) {
	first := phpArgument(arguments, 0)
	name := phpText(first)
	if name == "" {
		name = first.Text()
	}
	if name != "" {
		w.out.Hooks = append(w.out.Hooks, ports.Hook{Type: hookType, Name: w.keep(name), Line: arguments.Line()})
	}
}

func phpRegisters(w *walker, function string, arguments node) {
	if name := phpText(phpArgument(arguments, 0)); name != "" {
		w.out.Registrations = append(w.out.Registrations, ports.Registration{Function: function, Name: w.keep(name), Line: arguments.Line()})
	}
	if !strings.HasPrefix(function, "register_") || strings.HasSuffix(function, "_hook") {
		phpCallback(w, phpArgument(arguments, 1))
		// A plugin's loader takes the object and the method's name apart.
		phpCallback(w, ifKind(phpArgument(arguments, 2), "string", "encapsed_string"))
	}
}

// phpCallback records the function that a callable names, in any of its forms.
func phpCallback(w *walker, callable node) {
	switch callable.Kind() {
	case "string", "encapsed_string":
		if text := phpText(callable); pathLength(text) == len(text) {
			w.names.note(afterSeparators(text), asCallback)
		}
	case "array_creation_expression":
		_, method := phpPair(w, callable)
		phpCallback(w, ifKind(method, "string", "encapsed_string"))
	case "binary_expression":
		// __NAMESPACE__ . '\boot', or __CLASS__ . '::boot'
		if right := callable.Field("right"); hasAnyPrefix(phpText(right), `\`, "::") {
			phpCallback(w, right)
		}
	case "function_call_expression", "member_call_expression", "scoped_call_expression":
		if arguments := callable.Field("arguments"); arguments.Child("variadic_placeholder").Exists() {
			w.names.note(w.lastSegment(arguments.Previous()), asCallback)
		}
	}
}

// phpPair is the two values of a list that has exactly two.
func phpPair(w *walker, array node) (first, second node) {
	first = w.firstNamed(array)
	second = w.namedFrom(first.Next())
	if !second.Exists() || w.namedFrom(second.Next()).Exists() || first.Child("=>").Exists() || second.Child("=>").Exists() {
		return node{}, node{}
	}
	return first.Last(), second.Last()
}

// phpOwnCallable finds callbacks in arrays, wherever those are passed on:
// [$this, 'save'], and settings such as 'render_callback' => 'shop_render'.
func phpOwnCallable(w *walker, array node) {
	receiver, _ := phpPair(w, array)
	switch text := strings.TrimLeft(receiver.Text(), "& "); text {
	case "$this", "__CLASS__", "self::class", "static::class", "get_called_class()", "'self'":
		phpCallback(w, array)
		return
	}
	for element := range array.Children("array_element_initializer") {
		if key := phpText(element.First()); strings.HasSuffix(key, "callback") || strings.HasSuffix(key, "_cb") {
			phpCallback(w, w.namedFrom(element.First().Next()))
		}
	}
}
