package infer

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A meaning is what a word in a column's name speaks of.
type meaning string

const (
	unknown   meaning = ""
	latitude  meaning = "latitude"
	longitude meaning = "longitude"
	easting   meaning = "easting"
	northing  meaning = "northing"
	customer  meaning = "customer"  // the far end of a delivery
	delivery  meaning = "delivery"  // the delivery as a whole, or its end
	origin    meaning = "origin"    // where it is picked up
	courier   meaning = "courier"   // who carries it, and where they are
	from      meaning = "from"      // the origin, or the opening of a window
	to        meaning = "to"        // the destination, or the closing of a window
	order     meaning = "order"     // the order itself
	ordering  meaning = "ordering"  // the act
	accepting meaning = "accepting" // what follows at once on ordering
	leaving   meaning = "leaving"   // picking up and setting out
	arriving  meaning = "arriving"  // the delivery done
	promise   meaning = "promise"
	estimate  meaning = "estimate"
	window    meaning = "window"
	opening   meaning = "opening"
	closing   meaning = "closing"
	earliest  meaning = "earliest"
	clockTime meaning = "time"
	date      meaning = "date"
	day       meaning = "day"
	period    meaning = "period"   // a week, month or year
	duration  meaning = "duration" // a length of time
	seconds   meaning = "seconds"
	minutes   meaning = "minutes"
	service   meaning = "service"
	identity  meaning = "identity"
	number    meaning = "number" // an identity, or a count
	count     meaning = "count"
	parcel    meaning = "parcel"
	unrelated meaning = "unrelated" // another event
	filler    meaning = "filler"    // known only so that it is not taken for a misspelling of another word
)

// vocabulary gives the meaning of each word that is known.
var vocabulary = func() map[string]meaning {
	words := map[string]meaning{}
	for m, list := range map[meaning]string{
		latitude:  "lat lats latitude latitud breitengrad breite",
		longitude: "lon lons lng long longitude longitud längengrad laengengrad länge",
		easting:   "x easting",
		northing:  "y northing",
		customer: "customer cust client user recipient receiver consignee buyer consumer eater destination dest " +
			"des dst drop dropoff shipping destino cliente kunde ziel",
		delivery: "delivery deliveries deliver entrega livraison lieferung",
		origin: "origin orig org source src store shop restaurant venue vendor merchant seller sender shipper " +
			"depot hub warehouse kitchen branch origen origem",
		courier: "courier driver rider person agent vehicle truck van gps current curr ping",
		from:    "from after",
		to:      "to until till by before",
		order: "order orders shipment consignment waybill tracking job task trip ride invoice pedido commande " +
			"auftrag",
		ordering: "placed placement placing ordered created create creation booked booking purchase purchased " +
			"request requested submitted checkout creado creacion criado compra bestellt bestellung erstellt",
		accepting: "accept accepted confirmed confirmation approved received paid payment assigned release released",
		leaving: "pickup pick picked collected collection departure departed depart left dispatch dispatched " +
			"shipped ready",
		arriving: "delivered arrived arrival arrive completed complete completion finished finish actual signed " +
			"fulfilled done entregado entregue zugestellt geliefert",
		promise:   "promise promised due deadline latest sla committed guaranteed prometido",
		estimate:  "eta estimate estimated expected planned plan scheduled predicted target desired preferred",
		window:    "window slot timeslot tw zeitfenster ventana",
		opening:   "start started starts begin open opens",
		closing:   "end ended ends close closes",
		earliest:  "earliest",
		clockTime: "time timestamp datetime ts when hour hora heure zeit uhrzeit zeitpunkt",
		date:      "date dt fecha datum data",
		day:       "day",
		period:    "week weekday month year",
		duration:  "duration taken took elapsed wait waiting travel total lead delay days hours",
		seconds:   "s sec secs seconds",
		minutes:   "min mins minutes",
		service:   "service dwell unloading",
		identity:  "id uuid ref reference code key",
		number:    "number no nr num",
		count:     "count qty quantity n",
		parcel:    "parcel parcels package packages boxes pieces colli",
		unrelated: "updated modified cancelled canceled cancel returned refunded birth signup registered review",
		filler: "altitude place state status score stop rating later layer border older rate " +
			"the of at on in off up utc local location loc geo coord coords",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = m
		}
	}
	return words
}()

var knownWords = slices.Sorted(maps.Keys(vocabulary))

// A name is a column's name as whole words in lower case, with misspellings put right.
type name []string

func parseName(text string) (n name) {
	for _, word := range splitWords(text) {
		if parts := unglue(word); parts != nil {
			n = append(n, parts...)
		} else {
			n = append(n, respell(word))
		}
	}
	return n
}

// splitWords cuts at punctuation, around digits, and where camelCase starts a word.
func splitWords(text string) []string {
	var b strings.Builder
	letters := []rune(text)
	for i, r := range letters {
		if i > 0 {
			before := letters[i-1]
			endsCapitals := unicode.IsUpper(before) && i+1 < len(letters) && unicode.IsLower(letters[i+1])
			startsWord := unicode.IsUpper(r) && (unicode.IsLower(before) || endsCapitals)
			if startsWord || unicode.IsDigit(r) != unicode.IsDigit(before) {
				b.WriteByte(' ')
			}
		}
		b.WriteRune(unicode.ToLower(r))
	}
	return strings.FieldsFunc(b.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// unglue returns the known words that make up all of a word such as "dropofflat", or nil.
func unglue(word string) []string {
	if vocabulary[word] != "" {
		return []string{word}
	}
	if len(word) > 40 {
		return nil
	}
	for cut := len(word) - 2; cut >= 3; cut-- {
		if vocabulary[word[:cut]] == "" {
			continue
		}
		if rest := unglue(word[cut:]); rest != nil {
			return append([]string{word[:cut]}, rest...)
		}
	}
	return nil
}

// respell returns the longest known word that is one slip from word. Short words are too alike to tell.
func respell(word string) string {
	best := ""
	for _, known := range knownWords {
		if vocabulary[known] == filler {
			continue
		}
		if len(word) >= 5 && len(known) >= 5 && len(known) > len(best) && input.Edits(word, known) == 1 {
			best = known
		}
	}
	if best == "" {
		return word
	}
	return best
}

// index returns the position of the first word with one of the meanings, or -1.
func (n name) index(meanings ...meaning) int {
	return slices.IndexFunc(n, func(word string) bool { return slices.Contains(meanings, vocabulary[word]) })
}

func (n name) has(meanings ...meaning) bool { return n.index(meanings...) >= 0 }

// without returns the other words, joined. Two columns that agree in them speak of the same thing.
func (n name) without(meanings ...meaning) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(n), func(word string) bool {
		return slices.Contains(meanings, vocabulary[word])
	}), " ")
}
