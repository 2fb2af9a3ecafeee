package naming_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/naming"
)

func TestStyled(t *testing.T) {
	const untouched = "basketball minibasket BASKETBALL ébasket basketé basket2 WPBASKET"
	for _, test := range []struct{ from, to, before, after string }{
		{"basket", "box", "fill_basket BASKET_SIZE BasketList getBasket WPBasket v2Basket BASKETS", "fill_box BOX_SIZE BoxList getBox WPBox v2Box BOXES"},
		{"basket", "box", untouched, untouched},
		{"key", "entry", "keys Keys", "entries Entries"},
		{"shop", "shop_pro", "$shop Shop SHOP shops", "$shop_pro ShopPro SHOP_PRO shop_pros"},
		{"shop", "shop-pro", "shop Shop", "shop-pro ShopPro"},
		{"shop", "shopPro", "shop Shop", "shopPro ShopPro"},
		{"Shop", "Shop Pro", "shop Shop", "shop_pro ShopPro"},
		{"gift.card", "store.credit", "gift.card Gift_Card Gift-Card Gift_Cards Gift Cards", "store.credit Store_Credit Store-Credit Store_Credits Store Credits"},
		{"wp-shop", "wp-store", "WPShop WpShop WP_Shop WPShops WPSHOP", "WPStore WpStore WP_Store WPStores WPSHOP"},
		{"wp-shop", "acme-store", "WPShop", "AcmeStore"},
		{"WPShop", "WCStore", "WPShop wp_shop WP_Shop", "WCStore wc_store WC_Store"},
		{"shop-id", "store-id", "shopID shopIDs", "storeID storeIDs"},
		{"WpShop", "WPShop", "WpShop wp_shop", "WPShop wp_shop"},
		{"readme", "README", "readme Readme", "README Readme"},
	} {
		if got, _ := naming.Styled(test.from, test.to).Replace(test.before); got != test.after {
			t.Errorf("%s to %s: got %q, want %q", test.from, test.to, got, test.after)
		}
	}
}

func TestOneWordHasSixVariants(t *testing.T) {
	var got []string
	for _, variant := range naming.Styled("basket", "store-credit").Variants(nil) {
		got = append(got, variant.From)
	}
	if want := strings.Fields("basket BASKET Basket baskets BASKETS Baskets"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLiteralIsPlainReplacement(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringMatching(`[ab$é1]{1,3}`)
		from, to, text := name.Draw(t, "from"), name.Draw(t, "to"), rapid.StringMatching(`[ab$é1 ]*`).Draw(t, "text")
		if got, _ := naming.Literal(from, to).Replace(text); got != strings.ReplaceAll(text, from, to) {
			t.Fatalf("got %q", got)
		}
	})
}
