"""What companies call things, in English, German, French and Spanish, and in SAP, Odoo and ERPNext.

Case, accents, spaces and punctuation do not matter. Where a sheet has two headings for one thing, the earlier wins.
"""

import re

from supplier_desk.languages import folded

_HEADINGS = {
    "item": """item code, part number, part no, part #, part id, part code, p/n, sku, material number, material no,
        material code, material id, matnr, product code, product id, product number, product no, article number,
        article no, stock code, internal reference, default code, item id, item number, item no, item #, item nr,
        artikelnummer, artikelnr, art nr, materialnummer, materialnr, mat nr, teilenummer, teilenr, sachnummer,
        code article, référence article, réf article, n° article, numéro d'article, référence interne, code produit,
        código de artículo, código artículo, código de producto, código producto, número de artículo,
        número de material, referencia interna, item, part, article, product, product variant, product template,
        product tmpl id,
        artikel, teil, produkt, produit, artículo, producto, pièce, pieza, bid item, pay item, component, référence,
        referencia, réf, código, code, catalog number, mpn""",
    "supplier": """supplier, vendor, bidder, lieferant, fournisseur, proveedor, supplier/supplying plant,
        vendor/supplying plant, lieferant/lieferwerk, anbieter, bieter, kreditor, partner, partner id, seller,
        soumissionnaire, licitador, acreedor, tenderer, contractor, quoted by, supplier id, supplier code,
        supplier number, supplier no, supplier #, vendor id, vendor code, vendor number, vendor no, vendor #, lifnr,
        lieferantennummer, lieferantennr, kreditorennummer, code fournisseur, n° fournisseur, código proveedor,
        código de proveedor""",
    "name": """supplier name, vendor name, bidder name, name of supplier, name of vendor, name of bidder,
        lieferantenname, name des lieferanten, nom du fournisseur, nom fournisseur, raison sociale,
        nombre del proveedor, nombre proveedor, razón social, name1""",
    "description": """description, item description, material description, part description, product description,
        item name, part name, product name, material name, short text, desc, txz01, maktx, bezeichnung,
        artikelbezeichnung, beschreibung, benennung, kurztext, materialkurztext, désignation, libellé, descripción,
        denominación, texto breve, concepto""",
    "category": """category, item group, material group, product category, product group, commodity, matkl,
        warengruppe, kategorie, catégorie, famille, groupe de marchandises, categoría, familia, grupo de artículos""",
    "unit": """unit, units, uom, unit of measure, u/m, um, order unit, base unit of measure, stock uom, item unit,
        meins, einheit, me, mengeneinheit, bestellmengeneinheit, basismengeneinheit, unité, unité de mesure, udm,
        unidad, unidad de medida, ud""",
    "quantity": """quantity, demand, qty, annual quantity, annual qty, annual demand, annual volume, annual usage,
        yearly demand, eau, required quantity, required qty, quantity required, qty required, quantity needed,
        qty needed, quantity requested, requested quantity, order quantity, order qty, ordered quantity, ordered qty,
        quantity ordered, qty ordered, ordered, po quantity, po qty, line item quantity, product qty,
        estimated quantity, estimated qty, est qty, est quantity, approx quantity, bid quantity, forecast,
        requirement, need, menge, bedarf, jahresbedarf, bedarfsmenge, jahresmenge, bestellmenge, anzahl, stückzahl,
        quantité, qté, besoin, besoin annuel, quantité annuelle, quantité commandée, qté commandée, demande,
        cantidad, cant, demanda, cantidad anual, cantidad pedida, cantidad de pedido, necesidad, total quantity,
        total qty, volume, usage""",
    "price": """net price, net unit price, unit price, price, price unit price, price each, unit cost, price per unit,
        cost per unit, quoted price, bid price, offer price, unit bid, unit rate, purchase price, vendor price,
        supplier price, your price, net order price, pack price, price list rate, netpr, nettopreis, einzelpreis,
        stückpreis, preis, einkaufspreis, ek preis, ek, einheitspreis, angebotspreis, prix net, prix unitaire, prix,
        pu, prix d'achat, tarif, precio neto, precio unitario, precio, precio de compra, costo unitario,
        coste unitario, rate, cost, quote, bid, coût, costo, coste, list price, listenpreis""",
    "price_per": """price per, price unit, price uom, pricing unit, per, price basis,
        price quantity, peinh, preiseinheit, pe, preis pro,
        unité de prix, base de prix, par, unidad de precio, cantidad base, por""",
    "currency": """currency, curr, ccy, crcy, currency code, currency id, waers, währung, whg, devise,
        monnaie, moneda, divisa""",
    "freight": """freight, freight per unit, unit freight, shipping per unit, fracht, fracht pro stück, transport,
        frais de port, fret, flete, transporte, portes, shipping""",
    "capacity": """capacity, max quantity, max qty, maximum quantity, available quantity, kapazität, höchstmenge,
        capacité, quantité maximale, capacidad, cantidad máxima""",
    "min_order": """moq, minimum order quantity, min order quantity, min order qty, minimum order qty, min order,
        minimum quantity, minimal quantity, min quantity, min qty, minimum qty, minbm, mindestbestellmenge,
        mindestmenge, mindestabnahme, quantité minimale, quantité minimum, qté min, minimum de commande,
        cantidad mínima, pedido mínimo""",
    "pack_size": """pack size, pack qty, order multiple, packing unit, spq, rounding value, vpe, verpackungseinheit,
        rundungswert, conditionnement, colisage, múltiplo, unidades por caja""",
    "from_quantity": """from quantity, from qty, qty from, quantity from, break quantity, break qty, qty break,
        quantity break, price break, scale quantity, tier quantity, kstbm, staffelmenge, staffel, ab menge, menge ab,
        à partir de, palier, quantité d'échelle, desde cantidad, cantidad desde, cantidad de escala, a partir de""",
    "lead_time": """lead time, delivery time, delivery lead time, lead time days, lt, planned delivery time,
        planned deliv time, plifz, aplfz, delay, lieferzeit, planlieferzeit, wiederbeschaffungszeit, délai,
        délai de livraison, plazo, plazo de entrega, tiempo de entrega""",
    "payment_days": "payment days, zahlungsziel, délai de paiement, plazo de pago",
    "defect_rate": """defect rate, defect, defects, defective, reject rate, rejection rate, rejects, scrap rate,
        fehlerquote, fehlerrate, ausschuss, ausschussquote, reklamationsquote, taux de défaut, taux de défauts,
        taux de rebut, défauts, tasa de defectos, defectos, tasa de rechazo""",
    "late_rate": """late rate, late, late delivery, late deliveries, late delivery rate, verspätungsquote, verspätet,
        taux de retard, retard, tasa de retraso, retrasos""",
    "not defect_rate": """acceptance rate, acceptance, accepted rate, quality rate, yield, pass rate, annahmequote,
        gutquote, taux d'acceptation, taux de conformité, tasa de aceptación""",
    "not late_rate": """on time, on time rate, on time delivery, on time delivery rate, otd, liefertreue, termintreue,
        pünktlichkeit, ponctualité, taux de ponctualité, livraison à temps, puntualidad, entregas a tiempo, a tiempo""",
    "not shortfall_rate": "fill rate, mengentreue",
    "period": """period, month, week, quarter, periode, monat, woche, kw, quartal, mois, semaine,
        trimestre, periodo, mes, semana""",
    "current_price": """current price, current unit price, last price, last purchase price, last purchase rate,
        baseline price, aktueller preis, bisheriger preis, letzter preis, prix actuel, precio actual""",
    "current_supplier": """current supplier, current vendor, incumbent, default supplier, aktueller lieferant,
        bisheriger lieferant, fournisseur actuel, proveedor actual""",
    "initial_stock": """stock on hand, on hand, quantity on hand, lagerbestand, anfangsbestand, stock initial,
        stock inicial""",
    "order": """po number, po no, po #, po, purchase order, purchase order number, order number, order no, order id,
        order reference, purchasing document, po / so #, ebeln, einkaufsbeleg, bestellnummer, bestellnr, bestellung,
        n° commande, numéro de commande, bon de commande, commande, document d'achat, pedido, número de pedido,
        orden de compra, documento compras""",
    "order_date": """order date, po date, date ordered, ordered on, purchase date, confirmation date, document date,
        transaction date, date order, bedat, bestelldatum, belegdatum, date de commande, date commande,
        date du document, fecha de pedido, fecha pedido, fecha de orden, fecha de documento, created on, posting date,
        order deadline, date, datum, fecha""",
    "due_date": """due date, promised date, promise date, promised delivery date,
        scheduled delivery date, scheduled date,
        schedule date, confirmed date, expected arrival, expected date, expected delivery date, planned date,
        date planned, required by, required date, reqd by date, need by date, requested date, stat rel del date,
        eindt, liefertermin, wunschtermin, solltermin, bestätigter termin, date prévue, date de livraison prévue,
        date promise, échéance, fecha prevista, fecha de entrega prevista, fecha prometida, fecha comprometida""",
    "delivery_date": """actual delivery date, receipt date, goods receipt date, gr date, received date, date received,
        received on, delivered date, date delivered, delivered on, arrival date, effective date, arrival,
        wareneingangsdatum, wareneingang, we datum, date de réception, date réception, fecha de recepción,
        fecha recepción, delivery date, lieferdatum, date de livraison, fecha de entrega, fecha entrega""",
    "received": """received, received quantity, received qty, quantity received, qty received, delivered quantity,
        delivered qty, quantity delivered, qty delivered, gr quantity, wemng, gelieferte menge, liefermenge, we menge,
        geliefert, quantité reçue, qté reçue, quantité livrée, cantidad recibida, cantidad entregada, recibido""",
    "rejected": """rejected, rejected quantity, rejected qty, quantity rejected, qty rejected, defective units,
        defective quantity, defective qty, ausschussmenge, reklamierte menge, fehlerhafte menge, quantité rejetée,
        quantité refusée, cantidad rechazada, rechazado""",
    "value": """line value, line item value, line total, line amount, net value, net order value, net amount, subtotal,
        price subtotal, extended price, ext price, extended cost, extension, value, amount, total price, total cost,
        total value, total amount, order value, spend, netwr, nettowert, bestellnettowert, bestellwert, gesamtpreis,
        wert, betrag, montant, valeur nette, sous-total, prix total, importe, valor neto, precio total, monto, total,
        gesamt, summe""",
    "status": "status, order status, po status, line status, state, bestellstatus, statut, état, estado",
    "deleted": """deletion indicator, deletion flag, deleted, cancelled, canceled, is cancelled, loekz,
        löschkennzeichen, löschkz, storniert, code de suppression, annulé, indicador de borrado, cancelado""",
    "rate": "exchange rate, fx rate, conversion rate, wechselkurs, kurs, taux de change, tipo de cambio",
    "discount": "discount, rebate, rabatt, remise, descuento",
}  # fmt: skip

MEANINGS: dict[str, tuple[str, int]] = {
    folded(text): (meaning, rank)
    for meaning, texts in reversed(_HEADINGS.items())
    for rank, text in reversed(list(enumerate(texts.split(","), 1)))
}

PATTERNS = {
    "due_date": re.compile(r"(?=.*\bdate\b).*\b(scheduled|promised|due|planned|expected|confirmed|requested)\b"),
    "delivery_date": re.compile(r"(?=.*\bdate\b).*\b(delivered|received|receipt|arrived)\b"),
    "order_date": re.compile(r"(?=.*\bdate\b).*\b(po|order|ordered)\b"),
    "lead_time": re.compile(r"(avg |average |quoted |standard )lead time$"),
    "price": re.compile(r"(unit |net )?(price|preis|prix|precio) (20\d\d|fob|exw|ddp|dap|fca|cif|delivered)$"),
    "quantity": re.compile(r"(quantity|qty|demand|volume|menge|bedarf) (fy ?)?20\d\d$|20\d\d (qty|quantity|demand)$"),
}
"""For longer headings, by their words."""

_TITLES = {
    "demand": "forecast, requirement, bedarf, bedarfe, bedarfsliste, besoin, besoins, demande, demanda, necesidades",
    "offers": """quote, quotation, quotations, prices, price list, angebot, angebote, preise, preisliste, offres, devis,
        tarifs, ofertas, cotización, cotizaciones, precios""",
    "items": "products, materials, item master, artikel, materialstamm, articles, produits, artículos, productos",
    "suppliers": "lieferanten, kreditoren, fournisseurs, proveedores",
    "history": "order history, purchase history, po history, bestellhistorie, historique, historial",
    "price_breaks": "staffeln, staffelpreise, paliers",
    "currencies": "fx, währungen, wechselkurse, devises, monedas",
}
TITLES = {folded(text): table for table, texts in _TITLES.items() for text in texts.split(",")}

# The patterns below are matched against `words(text)`.
_NO_COMPANY = (
    r"estimate[ds]?|engineer ?s|budget\w*|should cost|baseline|benchmark|average|avg|median|lowest|highest|savings?|"
    r"variance|difference|rank|ranking|subtotal|\w*schatzung|ziel\w*|durchschnitt\w*|mittelwert|\w*bestand|differenz|"
    r"ersparnis|gesamt\w*|summe|estimation|estime|moyenne|ecart|presupuesto|estimado|estimacion|promedio|ahorro|"
    r"weight|gewicht|poids|peso|inventory|vat|tax|comments?|remarks?"
)
# Delta Supply and Max Müller bid; "Delta" and "Max price" do not.
_NO_COMPANY_ALONE = (
    r"target|current|previous|prior|last|old|new|list|net|gross|best|low|high|mean|min|minimum|max|maximum|diff|delta|"
    r"spread|score|winner|winning|award|awarded|stock|safety|discount|notes?|internal|ref|reference|standard|market|"
    r"owner|our|engineer|ee|cible|objetivo|line|pos|position|no|nr|id|row|lot|year|length|width|height|size|grand|"
    r"total|bid|bids|bidder|price|cost|quote|offer|amount|value|spend|figure|number|item|unit|of|vs|to|paid|preis|prix|"
    r"precio|s|fy|py|ly|\d*"
)
NOT_A_BIDDER = re.compile(rf"\b({_NO_COMPANY})\b|^({_NO_COMPANY_ALONE})( ({_NO_COMPANY_ALONE}))*$")
SPEAKS_OF_PRICES = re.compile(
    r"\b(bids?|tender|rf[qp]|quot\w+|prices?|offers?|preis\w*|angebot\w*|ausschreibung|offres?|prix|devis|ofertas?|"
    r"precios?|cotizacion\w*|licitacion)\b"
)
_TOTAL = (
    r"(grand |sub ?|sous |gran )?totale?s?|totaux|sum|(zwischen|gesamt|end)?summe|gesamt|(gesamt)?ergebnis|somme|suma|"
    r"total general|ubertrag|carried forward"
)
ONLY_TOTAL = re.compile(_TOTAL)
WITH_TOTAL = re.compile(rf"^({_TOTAL})\b|\b({_TOTAL})$")
HINT_OF_TOTAL = re.compile("tota|sum|gesamt|ergebnis|somme|bertrag|carried")
NO_BID = re.compile(
    r"|0|x|n ?a|n ?b|n ?q|nil|none|no|(no|not|did not) (bid|quoted?|offer(ed)?|price|available|applicable|response)|"
    r"nobid|declined?|regret|k ?a|kein angebot|entfallt|nicht (lieferbar|angeboten)|n ?c|n ?d|pas d offre|sans offre|"
    r"non (cote|disponible)|sin oferta|no (cotiza|oferta|disponible)|s ?o"
)
UNNAMED = re.compile(
    r"((sheet|tabelle|feuil(le)?|hoja|table|book|mappe|classeur|libro|page|data|daten|export|list|pasted text|"
    r"untitled|report) ?\d*)?"
)
